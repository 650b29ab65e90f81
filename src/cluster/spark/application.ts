import type * as v from 'valibot';

import type { Client } from '../client';
import { Application } from './replies';

/** One application in Spark's REST API, at its latest attempt. */
export class SparkApplication {
  /** @throws A `ClusterFault` if this address does not have it. */
  static async open(client: Client, appId: string): Promise<SparkApplication> {
    const root = `/api/v1/applications/${encodeURIComponent(appId)}`;
    const about = await client.get(withQuery(client, root, []), Application);
    // The live UI lists no attempt; the History Server needs the latest one named.
    const { attemptId } = about.attempts[0];
    const base = attemptId ? `${root}/${encodeURIComponent(attemptId)}` : root;
    return new SparkApplication(client, base, about);
  }

  private constructor(
    private readonly _client: Client,
    private readonly _base: string,
    readonly about: v.InferOutput<typeof Application>
  ) {}

  get<T extends v.GenericSchema>(
    path: string,
    schema: T
  ): Promise<v.InferOutput<T>> {
    return this._client.get(this._pathOf(path, []), schema);
  }

  /** For a reply that we can do without. */
  tryGet<T extends v.GenericSchema>(
    path: string,
    schema: T,
    ...query: string[]
  ): Promise<v.InferOutput<T> | undefined> {
    return this._client.tryGet(this._pathOf(path, query), schema);
  }

  private _pathOf(path: string, query: readonly string[]): string {
    return withQuery(this._client, `${this._base}/${path}`, query);
  }
}

function withQuery(client: Client, path: string, query: readonly string[]) {
  // Without this, a secured proxy shows anyone but the owner a warning page.
  const all = client.address.includes('/proxy/')
    ? [...query, 'proxyapproved=true']
    : query;
  return all.length > 0 ? `${path}?${all.join('&')}` : path;
}
