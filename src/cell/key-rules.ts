import { trans } from '../common/translation';
import { parseSparkSize } from '../common/units';
import { SPARK_KEY_OF_FIELD } from '../sizing/spark/livy-body';
import { JsonObject } from './document';
import type { Member } from './document';
import type { IMemberProblem, Report } from './report';
import { FIELDS, meantField, meantSparkKey } from './vocabulary';

/** Pairs of a setting and the one that it beats. */
const NEWER_SPELLINGS = ['executor', 'driver'].map(role => [
  `spark.${role}.memoryOverhead`,
  `spark.yarn.${role}.memoryOverhead`
]);
const SET_BY_SPARKMAGIC = ['kind', 'heartbeatTimeoutInSecond'];
const USUALLY_BLACKLISTED = [
  'spark.master',
  'spark.submit.deployMode',
  'spark.yarn.jar',
  'spark.yarn.jars',
  'spark.yarn.archive'
];

export function confIn(root: JsonObject): JsonObject | undefined {
  const conf = root.get('conf')?.content;
  return conf instanceof JsonObject ? conf : undefined;
}

/** The members that count: of two with one key, the later. */
export function effective(object: JsonObject | undefined): Member[] {
  const byKey = new Map(object?.members.map(member => [member.key, member]));
  return [...byKey.values()];
}

/** Report keys that are unknown, misplaced, repeated or overridden. */
export function checkKeys(root: JsonObject, report: Report): void {
  const unknown = root.members.filter(member => !FIELDS.has(member.key));
  // Renames come first: one of them may be the `conf` that the others move into.
  for (const movesToConf of [false, true]) {
    for (const member of unknown.slice().reverse()) {
      const meant = meantField(member.key);
      if (Boolean(meant?.includes('.')) === movesToConf) {
        report(unknownField(root, member, meant));
      }
    }
  }
  const conf = confIn(root);
  for (const object of conf ? [root, conf] : [root]) {
    checkRepeats(object, report);
  }
  for (const member of effective(root)) {
    if (SET_BY_SPARKMAGIC.includes(member.key)) {
      const message = trans.__(
        'sparkmagic overwrites %1 with its own value.',
        member.key
      );
      report({
        ...removable('ignored-field', message, root, member),
        severity: 'info'
      });
    }
  }
  if (conf) {
    effective(conf).forEach(member => checkConfKey(root, conf, member, report));
    checkOverrides(root, conf, report);
  }
}

function isSameValue(a: Member, b: Member): boolean {
  const [first, second] = [a, b].map(each => {
    const value = each.read();
    const text = typeof value === 'object' ? JSON.stringify(value) : `${value}`;
    return /\d[kmgt]/i.test(text) ? (parseSparkSize(text, 'b') ?? text) : text;
  });
  return first === second;
}

function removable(
  code: string,
  message: string,
  object: JsonObject,
  member: Member
): IMemberProblem {
  const label = trans.__('Remove %1', member.key);
  const mend = { label, run: () => object.remove(member) };
  return { code, severity: 'warning', message, member, part: 'key', mend };
}

function unknownField(
  root: JsonObject,
  member: Member,
  meant: string | undefined
): IMemberProblem {
  const problem = { severity: 'error', member, part: 'key' } as const;
  if (meant === undefined) {
    const message = trans.__(
      'Livy rejects the unknown field "%1". Spark settings go inside "conf".',
      member.key
    );
    return { ...problem, code: 'unknown-field', message };
  }
  const isSparkKey = meant.includes('.');
  const code = isSparkKey ? 'key-outside-conf' : 'misspelt-field';
  const message = isSparkKey
    ? trans.__(
        'Livy rejects "%1" at the top level. It goes inside "conf" as %2.',
        member.key,
        meant
      )
    : trans.__('Livy has no field "%1". Did you mean %2?', member.key, meant);
  const rival = (isSparkKey ? confIn(root) : root)?.get(meant);
  const confIsBroken =
    isSparkKey && !confIn(root) && (root.get('conf')?.read() ?? null) !== null;
  if (confIsBroken || (rival && !isSameValue(rival, member))) {
    const advice = trans.__(
      '%1 is set too, to something else: keep one of them.',
      confIsBroken ? 'conf' : meant
    );
    return { ...problem, code, message: `${message} ${advice}` };
  }
  const run = () => {
    member.key = meant;
    if (isSparkKey && !rival) {
      root.objectAt('conf').adopt(member);
    }
    if (isSparkKey || rival) {
      root.remove(member);
    }
  };
  const label = isSparkKey
    ? trans.__('Move %1 into conf', meant)
    : trans.__('Write %1', meant);
  return { ...problem, code, message, mend: { label, run } };
}

function checkRepeats(object: JsonObject, report: Report): void {
  const winners = new Map(effective(object).map(each => [each.key, each]));
  for (const member of [...object.members]) {
    const winner = winners.get(member.key);
    if (winner === member) {
      continue;
    }
    const message = trans.__(
      '%1 is set twice, and only the later one counts.',
      member.key
    );
    const problem = removable('repeated-key', message, object, member);
    const [lost, kept] = [member.content, winner?.content];
    if (lost instanceof JsonObject && kept instanceof JsonObject) {
      const run = () => {
        effective(lost)
          .filter(each => !kept.get(each.key))
          .forEach(each => kept.adopt(each));
        object.remove(member);
      };
      report({ ...problem, mend: { label: trans.__('Merge the two'), run } });
    } else {
      report(problem);
    }
  }
}

function checkConfKey(
  root: JsonObject,
  conf: JsonObject,
  member: Member,
  report: Report
): void {
  const { key } = member;
  const problem = { severity: 'warning', member, part: 'key' } as const;
  const meant = meantSparkKey(key);
  if (FIELDS.has(key)) {
    const run = () => {
      conf.remove(member);
      root.adopt(member);
    };
    report({
      ...problem,
      code: 'field-inside-conf',
      message: trans.__(
        'Spark ignores %1 inside "conf". It belongs at the top level.',
        key
      ),
      ...(!root.get(key) && { mend: { label: trans.__('Move it out'), run } })
    });
  } else if (meant) {
    const run = () => void (member.key = meant);
    report({
      ...problem,
      code: 'misspelt-key',
      message: trans.__('Spark ignores "%1". Did you mean %2?', key, meant),
      ...(!conf.get(meant) && {
        mend: { label: trans.__('Write %1', meant), run }
      })
    });
  } else if (USUALLY_BLACKLISTED.includes(key)) {
    const message = trans.__(
      'Livy usually refuses a session that sets %1 (spark-blacklist.conf).',
      key
    );
    report(removable('blacklisted-key', message, conf, member));
  } else if (!/^(spark|livy)\./.test(key)) {
    const message = trans.__(
      'Spark ignores "%1": its settings start with "spark.", and Hadoop\'s with "spark.hadoop.".',
      key
    );
    report({ ...problem, code: 'ignored-key', message });
  }
}

function checkOverrides(
  root: JsonObject,
  conf: JsonObject,
  report: Report
): void {
  const pairs = [
    ...Object.entries(SPARK_KEY_OF_FIELD).map(([field, key]) => [
      root.get(field),
      conf.get(key)
    ]),
    ...NEWER_SPELLINGS.map(keys => keys.map(key => conf.get(key)))
  ];
  for (const [winner, loser] of pairs) {
    if (
      winner &&
      loser &&
      winner.read() !== null &&
      !isSameValue(winner, loser)
    ) {
      const message = trans.__(
        '%1 has no effect, because %2 beats it.',
        loser.key,
        winner.key
      );
      report(removable('overridden-key', message, conf, loser));
    }
  }
}
