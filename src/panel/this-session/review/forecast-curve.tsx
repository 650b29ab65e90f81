import React from 'react';
import type { KeyboardEvent } from 'react';

import { trans } from '../../../common/translation';
import {
  forecastCaveat,
  formatDuration
} from '../../../session/review/forecast/outlook';
import type { IReview } from '../../../session/review/review';
import { most } from '../../../session/review/statistics';
import { Actions, Button, Hint } from '../../controls/controls';

const WIDTH = 230;
const [LEFT, RIGHT, TOP, BOTTOM] = [12, WIDTH - 12, 18, 104];
/** The room that a count's label needs on the axis. */
const LABEL_ROOM = 16;

interface ICurveProps {
  readonly review: IReview;
  readonly chosen?: number;
  readonly choose: (executors: number | undefined) => void;
}

/** The time on each number of executors. A click sizes the next cell for one. */
export function ForecastCurve(props: ICurveProps): JSX.Element {
  const { review, chosen, choose } = props;
  const { forecastSummary, forecastError } = review;
  if (forecastError === undefined) {
    return <Hint>{forecastSummary}</Hint>;
  }
  const point = review.forecast.find(each => each.executors === chosen);
  return (
    <figure className="jp-SparkTuner-forecast">
      <figcaption>{forecastSummary}</figcaption>
      <Plot {...props} />
      <ul className="jp-SparkTuner-legend">
        {marksOf(review).map(({ name, count, label }) => (
          <li key={name}>
            <span className={`jp-SparkTuner-swatch jp-mod-${name}`} />
            {label(count)}
          </li>
        ))}
      </ul>
      {point && (
        <Actions>
          <span role="status">
            {trans.__(
              'You chose %1: about %2.',
              point.executors,
              formatDuration(point.seconds)
            )}
          </span>
          <Button look="link" onClick={() => choose(undefined)}>
            {trans.__('Reset')}
          </Button>
        </Actions>
      )}
      <Hint>{forecastCaveat(forecastError)}</Hint>
    </figure>
  );
}

function marksOf(review: IReview) {
  const { grantedExecutors, enoughExecutors, mostExecutors } = review;
  return [
    {
      name: 'ran',
      count: grantedExecutors,
      label: (count: number) => trans.__('%1 ran', count)
    },
    {
      name: 'enough',
      count: enoughExecutors ?? 0,
      label: (count: number) => trans.__('No gain past %1', count)
    },
    {
      name: 'most',
      count: mostExecutors ?? 0,
      label: (count: number) => trans.__('YARN grants up to %1', count)
    }
  ].filter(({ count }) => count > 0);
}

function Plot({ review, chosen, choose }: ICurveProps): JSX.Element {
  const { forecast, mostExecutors } = review;
  const longest = most(forecast, each => each.seconds);
  const widest = most(forecast, each => each.executors);
  // Each doubling is one step, so that 4 and 400 can both be told apart.
  const xOf = (count: number) =>
    LEFT + ((RIGHT - LEFT) * Math.log(count)) / Math.log(widest);
  const marks = marksOf(review).filter(({ name }) => name !== 'most');
  const points = forecast.map(({ executors, seconds }) => ({
    executors,
    time: formatDuration(seconds),
    x: xOf(executors),
    y: BOTTOM - ((BOTTOM - TOP) * seconds) / longest,
    mark: marks.find(({ count }) => count === executors)?.name
  }));
  const labelled = [chosen, ...marksOf(review).map(({ count }) => count)]
    .concat(forecast.map(each => each.executors))
    .filter(count => count !== undefined)
    .reduce<number[]>(
      (kept, count) =>
        kept.every(other => Math.abs(xOf(other) - xOf(count)) >= LABEL_ROOM)
          ? [...kept, count]
          : kept,
      []
    );
  const limit = mostExecutors === undefined ? WIDTH : xOf(mostExecutors);
  return (
    <svg
      viewBox={`0 0 ${WIDTH} ${BOTTOM + 28}`}
      role="group"
      aria-label={trans.__('Time by the number of executors')}
    >
      <rect
        className="jp-SparkTuner-beyond"
        x={limit}
        width={WIDTH - limit}
        height={BOTTOM}
      />
      <path className="jp-SparkTuner-axis" d={`M0,${BOTTOM}H${WIDTH}`} />
      <polyline points={points.map(({ x, y }) => `${x},${y}`).join(' ')} />
      {points.map(({ executors, time, x, y, mark }, index) => {
        const from = index > 0 ? (points[index - 1].x + x) / 2 : 0;
        const to = ((points.at(index + 1)?.x ?? 2 * WIDTH - x) + x) / 2;
        const label = trans._n(
          '%1 executor: about %2',
          '%1 executors: about %2',
          executors,
          time
        );
        const onKeyDown = (event: KeyboardEvent) => {
          if (event.key === 'Enter' || event.key === ' ') {
            event.preventDefault();
            choose(executors);
          }
        };
        return (
          <g
            key={executors}
            role="button"
            tabIndex={0}
            aria-label={label}
            aria-pressed={executors === chosen}
            onClick={() => choose(executors)}
            onKeyDown={onKeyDown}
          >
            <title>{label}</title>
            <rect x={from} width={to - from} height={BOTTOM} />
            <circle
              className={mark && `jp-mod-${mark}`}
              cx={x}
              cy={y}
              r={mark || executors === chosen ? 4.5 : 2.5}
            />
            {executors === (chosen ?? review.grantedExecutors) && (
              <text x={Math.min(x, WIDTH - 36)} y={y - 8}>
                {time}
              </text>
            )}
          </g>
        );
      })}
      <g textAnchor="middle" aria-hidden>
        {labelled.map(count => (
          <text key={count} x={xOf(count)} y={BOTTOM + 12}>
            {count}
          </text>
        ))}
        <text x={WIDTH / 2} y={BOTTOM + 25}>
          {trans.__('Executors')}
        </text>
      </g>
    </svg>
  );
}
