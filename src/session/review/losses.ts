import { trans } from '../../common/translation';

/** Why an executor went away. */
export type Loss =
  | 'virtual-memory'
  | 'container-killed'
  | 'out-of-memory'
  | 'terminated'
  | 'killed'
  | 'preempted'
  | 'removed'
  | 'heartbeat'
  | 'node-lost'
  | 'unknown';

/** In order: YARN's own kills also end in exit code 143. */
const PATTERNS: [Loss, RegExp][] = [
  ['preempted', /preempted|exit ?(status|code):? -102/i],
  ['removed', /killed by driver|explicit termination|decommission/i],
  [
    'virtual-memory',
    /(beyond (the )?'?|exceeding |limits\.\s+[\d.]+ ?\w+ of [\d.]+ ?\w+ )virtual|exit ?(status|code):? -103/i
  ],
  [
    'container-killed',
    /killed by YARN for exceeding|beyond (the )?'?physical'? memory limit|exit ?(status|code):? -104|OOMKilled/i
  ],
  ['out-of-memory', /OutOfMemoryError|(exit ?(status|code):?|with code) 52\b/i],
  ['heartbeat', /heartbeat timed out|(exit ?(status|code):?|with code) 56\b/i],
  ['node-lost', /exit status:? -10[01]|lost\*? node|worker lost/i],
  ['terminated', /exit ?(status|code):? 143/i],
  ['killed', /exit ?(status|code):? 137/i]
];

export function lossOf(reason: string): Loss {
  return PATTERNS.find(([, pattern]) => pattern.test(reason))?.[0] ?? 'unknown';
}

/** A few words on an executor's `removeReason`. */
export function describeLoss(reason: string): string {
  switch (lossOf(reason)) {
    case 'virtual-memory':
      return trans.__('Killed by YARN for virtual memory');
    case 'container-killed':
      return trans.__('Killed by YARN for memory');
    case 'out-of-memory':
      return trans.__('Out of heap');
    case 'terminated':
      return trans.__('Terminated (143), often out of heap');
    case 'killed':
      return trans.__('Killed (137), often for memory');
    case 'preempted':
      return trans.__('Preempted');
    case 'removed':
      return trans.__('Removed on purpose');
    case 'heartbeat':
      return trans.__('Heartbeats lost');
    case 'node-lost':
      return trans.__('Node lost');
    case 'unknown':
      return reason.split('\n')[0].slice(0, 120);
  }
}
