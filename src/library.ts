/**
 * Spark Tuner's library, for plain Node or a browser without Jupyter.
 * Everything exported here is a promise to later releases.
 */
export { checkCell } from './cell/check';
export type { ICellCheck, ICellContext } from './cell/check';
export type { Magic } from './cell/detect';
export type { ICellFinding } from './cell/problem';
export { updateCell, writeCell } from './cell/write';
export { readDescription } from './cluster/description/read';
export type { Description } from './cluster/description/schema';
export type { ISessionBody } from './sizing/spark/livy-body';
export { checkBody } from './sizing/check';
export type { ICheck, Verdict } from './sizing/check';
export type { IClusterFacts } from './sizing/facts';
export type { IFinding } from './sizing/finding';
export { InputError } from './common/input-error';
export { plan } from './sizing/plan';
export type { IPlan } from './sizing/plan';
export type { IChoices, IRequest, Profile } from './sizing/request';
export { parseSize } from './common/units';
export { ISparkTuner } from './tokens';
