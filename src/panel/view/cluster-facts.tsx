import React from 'react';

import { describeCluster } from '../../cluster/description/write';
import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import { countOf, totalOf } from '../../sizing/facts';
import type { Origin } from '../../sizing/facts';
import { neighbours } from '../../sizing/policy/app-count';
import { Actions, Button, Table } from './controls';
import { downloadJson } from './download';
import type { IPlanProps } from './props';

/** The cluster in a few figures, each with its origin. */
export function ClusterFacts({
  plan,
  sizing,
  isSample
}: IPlanProps & { isSample: boolean }): JSX.Element {
  const { session } = sizing;
  const { facts } = session;
  const { origins } = facts;
  const total = totalOf(facts.nodes);
  const from = (...sources: readonly Origin[]) => {
    const names: Record<Origin, string> = {
      ambari: 'Ambari',
      yarn: 'YARN',
      livy: 'Livy',
      typed: isSample ? trans.__('sample') : trans.__('typed in'),
      assumed: trans.__('assumed')
    };
    return sources.map(source => names[source]).join(', ') || '–';
  };
  const sizesFrom = from(
    facts.assumed.includes('node-size') ? 'assumed' : origins.nodes
  );
  const rows = [
    [
      trans.__('Name'),
      facts.name,
      from(origins.spark === 'ambari' ? 'ambari' : 'typed')
    ],
    [trans.__('Workers'), countOf(facts.nodes), from(origins.nodes)],
    [trans.__('YARN memory'), formatSize(total.memory), sizesFrom],
    [trans.__('YARN cores'), total.vcores, sizesFrom],
    [trans.__('Queue'), plan.queue, from(origins.queues)],
    [
      trans.__('Running apps'),
      neighbours(session)?.length ?? trans.__('unknown'),
      from(...origins.apps)
    ],
    [
      trans.__('Driver'),
      formatSize(session.master.heap),
      from(sizing.base.driverMemory ? 'typed' : origins.spark)
    ]
  ];
  if (facts.services.length > 0) {
    const isAssumed = facts.assumed.includes('services');
    rows.push([
      trans.__('Services'),
      facts.services.length,
      from(isAssumed ? 'assumed' : origins.nodes)
    ]);
  }
  return (
    <>
      <Table
        label={trans.__('Cluster')}
        columns={[trans.__('Fact'), trans.__('Value'), trans.__('From')]}
        rows={rows}
      />
      <Actions>
        <Button
          onClick={() => downloadJson(facts.name, describeCluster(facts))}
        >
          {trans.__('Export as a file')}
        </Button>
      </Actions>
    </>
  );
}
