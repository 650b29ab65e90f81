import { SAMPLE_CLUSTER } from '../../cluster/description/sample';
import type { Description } from '../../cluster/description/schema';
import { trans } from '../../common/translation';
import type { IClusterFacts } from '../../sizing/facts';
import type { IKnownConnection } from '../host';

export const SAMPLE_ID = 'sample';
export const SESSION_ID = 'session';

export function describedId({ name = '' }: Description): string {
  return `described:${name}`;
}

/** Where the facts come from. */
export type Source = { readonly id: string; readonly name: string } & (
  | { readonly kind: 'connection'; readonly connection: IKnownConnection }
  | { readonly kind: 'described' | 'sample'; readonly description: Description }
  | { readonly kind: 'session'; readonly facts: IClusterFacts }
);

/** All that the user can choose from, in the order in which it is offered. */
export function listSources(
  connections: readonly IKnownConnection[],
  described: readonly Description[],
  sessionFacts?: IClusterFacts
): Source[] {
  const sources = [
    ...connections.map((connection): Source => {
      const { id, name } = connection;
      return { kind: 'connection', id, name, connection };
    }),
    ...described.map((description): Source => ({
      kind: 'described',
      id: describedId(description),
      name: description.name ?? trans.__('Described cluster'),
      description
    }))
  ];
  if (sessionFacts) {
    const { name } = sessionFacts;
    sources.push({
      kind: 'session',
      id: SESSION_ID,
      name,
      facts: sessionFacts
    });
  }
  sources.push({
    kind: 'sample',
    id: SAMPLE_ID,
    name: trans.__('%1 (sample)', SAMPLE_CLUSTER.name ?? ''),
    description: SAMPLE_CLUSTER
  });
  return sources;
}
