import { createGunzip, gunzipSync } from 'node:zlib';

import type { AxiosResponse } from 'axios';

import { NoReply } from '../../cluster/faults';

/** A reply's text. A zipped one is measured before it is kept, since a few kilobytes may unzip to gigabytes. */
export async function textOfReply(
  { headers, data }: AxiosResponse<Buffer>,
  maxMiB: number
): Promise<string> {
  const isZipped =
    data.length > 0 && /gzip/i.test(String(headers['content-encoding']));
  let size = 0;
  try {
    for await (const chunk of isZipped ? createGunzip().end(data) : []) {
      size += (chunk as Buffer).length;
      if (size > maxMiB * 2 ** 20) {
        throw new NoReply('too-large', String(maxMiB));
      }
    }
  } catch (error) {
    throw error instanceof NoReply ? error : new NoReply('cut-off', 'gzip');
  }
  return new TextDecoder().decode(isZipped ? gunzipSync(data) : data);
}
