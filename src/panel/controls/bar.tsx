import React from 'react';

/** Pictures are drawn on this many units of width, and scale with the panel. */
export const WIDTH = 280;

/** A stretch of a bar. `tone` picks its colour from the style sheet. */
export interface ISegment {
  readonly tone: string;
  readonly size: number;
}

export function Bar(props: {
  segments: readonly ISegment[];
  /** The size that `width` stands for. */
  whole: number;
  x: number;
  y: number;
  width: number;
  height: number;
}): JSX.Element {
  const { segments, whole, y, width, height } = props;
  let x = props.x;
  return (
    <>
      {segments.map(({ tone, size }, index) => {
        const length = (size / whole) * width;
        x += length;
        return (
          <rect
            key={index}
            className={`jp-SparkTuner-segment jp-mod-${tone}`}
            x={x - length}
            y={y}
            width={length}
            height={height}
          />
        );
      })}
    </>
  );
}

export function Legend({
  items
}: {
  items: readonly (readonly [tone: string, text: string])[];
}): JSX.Element {
  return (
    <ul className="jp-SparkTuner-legend">
      {items.map(([tone, text]) => (
        <li key={tone}>
          <span className={`jp-SparkTuner-swatch jp-mod-${tone}`} />
          {text}
        </li>
      ))}
    </ul>
  );
}
