import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';

import * as v from 'valibot';

import type { ISparkmagicSettings } from '../cell/carry-over';
import { errorAtPath, parseJsonFile } from '../cluster/json-file';
import { InputError } from '../common/input-error';
import { isObject } from '../common/json';
import type { ISessionBody } from '../sizing/spark/livy-body';
import { withFile } from './files';

export const KERNELS = ['python', 'scala', 'r'] as const;
export type Kernel = (typeof KERNELS)[number];

const text = v.nullish(
  v.pipe(v.union([v.string(), v.number()]), v.transform(String))
);
const body = v.nullish(v.custom<ISessionBody>(isObject));
const Credentials = v.nullish(
  v.object({
    url: text,
    username: text,
    password: text,
    base64_password: text,
    auth: text
  })
);
const Config = v.object({
  kernel_python_credentials: Credentials,
  kernel_scala_credentials: Credentials,
  kernel_r_credentials: Credentials,
  custom_headers: v.nullish(v.record(v.string(), text)),
  ignore_ssl_errors: v.optional(v.unknown()),
  session_configs: body,
  session_configs_defaults: body
});

/** The Livy endpoint that a kernel uses. */
export interface ISparkmagicEndpoint {
  readonly url: string;
  readonly auth: string;
  readonly user?: string;
  readonly password?: string;
  readonly headers: Record<string, string>;
  readonly insecure: boolean;
}

export interface ISparkmagicConfig extends ISparkmagicSettings {
  endpoint(kernel?: Kernel): ISparkmagicEndpoint | undefined;
}

export function sparkmagicPath(): string {
  const { SPARKMAGIC_CONF_DIR: folder, SPARKMAGIC_CONF_FILE: file } =
    process.env;
  const expanded = (folder || '~/.sparkmagic').replace(
    /^~(?=$|[/\\])/,
    homedir()
  );
  return resolve(expanded, file || 'config.json');
}

/** sparkmagic's config.json. A missing or empty one sets nothing. */
export async function readSparkmagicConfig(): Promise<ISparkmagicConfig> {
  const path = sparkmagicPath();
  const config = existsSync(path) ? await withFile(path, parseConfig) : {};
  return {
    sessionConfigs: config.session_configs ?? undefined,
    sessionConfigsDefaults: config.session_configs_defaults ?? undefined,
    endpoint: kernel => endpointOf(config, kernel)
  };
}

function parseConfig(source: string): v.InferOutput<typeof Config> {
  const result = v.safeParse(Config, parseJsonFile(source) ?? {});
  if (!result.success) {
    const path = (result.issues[0].path ?? []).map(item => item.key as string);
    // Never quote the value: it may be a password.
    throw errorAtPath(source, path, 'this has the wrong type.');
  }
  return result.output;
}

function endpointOf(
  config: v.InferOutput<typeof Config>,
  kernel?: Kernel
): ISparkmagicEndpoint | undefined {
  const block = (kernel ? [kernel] : KERNELS)
    .map(each => config[`kernel_${each}_credentials`])
    .find(each => each?.url?.trim());
  if (!block?.url) {
    return undefined;
  }
  const encoded = block.base64_password?.trim();
  if (encoded && !/^[A-Za-z0-9+/\s]+={0,2}$/.test(encoded)) {
    throw new InputError(`${sparkmagicPath()}: base64_password is not Base64.`);
  }
  // Even an empty base64_password wins over `password`.
  const password =
    encoded === undefined
      ? (block.password ?? '')
      : Buffer.from(encoded, 'base64').toString();
  const user = block.username ?? '';
  return {
    url: block.url,
    auth: block.auth ?? (user || password ? 'Basic_Access' : 'None'),
    user: user || undefined,
    password: password || undefined,
    headers: Object.fromEntries(
      Object.entries(config.custom_headers ?? {}).map(([name, value]) => [
        name,
        value ?? ''
      ])
    ),
    insecure: String(config.ignore_ssl_errors).toLowerCase() === 'true'
  };
}
