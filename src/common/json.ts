export type Json =
  string | number | boolean | null | readonly Json[] | IJsonObject;

export interface IJsonObject {
  readonly [key: string]: Json;
}

export function isObject(value: unknown): value is IJsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
