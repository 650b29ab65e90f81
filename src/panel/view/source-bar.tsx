import { refreshIcon } from '@jupyterlab/ui-components';
import React, { useEffect, useReducer } from 'react';

import { trans } from '../../common/translation';
import { ageOf } from '../age';
import type { ClusterModel } from '../model/cluster-model';
import { confirm } from '../model/confirm';
import type { Source } from '../model/sources';
import { Alert, Button, Hint } from './controls';
import type { IOpenerProps } from './props';
import { useAction } from './use-action';

const AGE_TICK = 30_000;

/** Which cluster is shown, and how fresh it is. */
export function SourceBar({
  tuner: { cluster },
  open,
  source
}: IOpenerProps & { source: Source }): JSX.Element {
  const action = useAction();
  const isOwn =
    source.kind === 'described' ||
    (source.kind === 'connection' && source.connection.source === 'saved');
  const pick = (id: string) =>
    id === 'connect' || id === 'describe'
      ? open({ kind: id })
      : action.run(() => cluster.choose(id));
  const forget = async () => {
    if (
      await confirm(
        trans.__('Forget this cluster?'),
        source.name,
        trans.__('Forget')
      )
    ) {
      await cluster.forget(source.id);
    }
  };
  return (
    <div className="jp-SparkTuner-source">
      <select
        aria-label={trans.__('Cluster')}
        value={source.id}
        onChange={event => pick(event.target.value)}
      >
        {cluster.sources.map(({ id, name }) => (
          <option key={id} value={id}>
            {id.startsWith('sparkmagic:') ? `${name} (sparkmagic)` : name}
          </option>
        ))}
        <optgroup label={trans.__('Add')}>
          {cluster.survey.mayAdd && (
            <option value="connect">{trans.__('Connect to a cluster…')}</option>
          )}
          <option value="describe">{trans.__('Describe a cluster…')}</option>
        </optgroup>
      </select>
      {cluster.live && (
        <Button
          aria-label={trans.__('Refresh')}
          title={trans.__('Refresh')}
          onClick={() => void cluster.refresh()}
        >
          <refreshIcon.react tag="span" />
        </Button>
      )}
      <div className="jp-SparkTuner-status">
        <Freshness cluster={cluster} source={source} />
        {source.kind === 'sample' && cluster.survey.mayAdd && (
          <Button look="link" onClick={() => open({ kind: 'connect' })}>
            {trans.__('Connect yours')}
          </Button>
        )}
        {isOwn && (
          <>
            <Button
              look="link"
              disabled={cluster.problem !== undefined}
              onClick={() =>
                open({
                  kind: source.kind === 'described' ? 'describe' : 'connect',
                  editing: source
                })
              }
            >
              {trans.__('Edit')}
            </Button>
            <Button look="link" onClick={() => action.run(forget)}>
              {trans.__('Forget')}
            </Button>
          </>
        )}
      </div>
      {action.error && <Alert>{action.error}</Alert>}
    </div>
  );
}

function Freshness({
  cluster,
  source
}: {
  cluster: ClusterModel;
  source: Source;
}): JSX.Element {
  const [, tick] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(tick, AGE_TICK);
    return () => clearInterval(timer);
  }, []);
  const { live, facts } = cluster;
  if (live?.isLoading) {
    return <Hint>{trans.__('Reading the cluster…')}</Hint>;
  }
  if (facts?.readAt) {
    const age = ageOf(facts.readAt);
    return live?.isStale ? (
      <p className="jp-SparkTuner-stale">
        {trans.__('Out of date: read %1', age)}
      </p>
    ) : (
      <Hint>{trans.__('Read %1', age)}</Hint>
    );
  }
  const words = {
    sample: trans.__('A sample, not your cluster'),
    described: trans.__('Described by hand'),
    connection: trans.__('Not read'),
    session: ''
  };
  return <Hint>{words[source.kind]}</Hint>;
}
