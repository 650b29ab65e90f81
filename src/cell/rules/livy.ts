import { trans } from '../../common/translation';
import { isAtLeast } from '../../common/versions';
import type { IClusterFacts } from '../../sizing/facts';
import { refusal } from '../../sizing/finding';
import type { IFinding } from '../../sizing/finding';
import type { ISessionBody } from '../../sizing/spark/livy-body';

/** The minor version of Livy 0.x that first took each field. */
const NEWER_FIELDS = { ttl: 8, idleTimeout: 9 };

/** Why this cluster's Livy would refuse a body that others take. `setting` is the field. */
export function livyRefusals(
  body: ISessionBody,
  { livyVersion = '', apps = [], endedLivyNames = [] }: IClusterFacts
): IFinding[] {
  const findings = Object.entries(NEWER_FIELDS)
    .filter(
      ([field, minor]) => field in body && !isAtLeast(livyVersion, 0, minor)
    )
    .map(([field, minor]) =>
      refusal(
        'field-needs-newer-livy',
        field,
        trans.__(
          'The session will not start: %1 needs Livy 0.%2, and this cluster has %3.',
          field,
          minor,
          livyVersion
        )
      )
    );
  // Running the cell ends this notebook's own session first, which frees its name.
  const names = apps.map(app => app.role !== 'replaced' && app.livyName);
  if (body.name && [...names, ...endedLivyNames].includes(String(body.name))) {
    const message = trans.__(
      'The session will not start: Livy already lists one of this name. Choose another (name).'
    );
    findings.push(refusal('name-in-use', 'name', message));
  }
  return findings;
}
