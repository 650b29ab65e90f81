import { trans } from '../common/translation';

/** How long ago something was, such as "3 minutes ago". */
export function ageOf(time: number, now = Date.now()): string {
  const minutes = Math.floor((now - time) / 60_000);
  if (minutes < 1) {
    return trans.__('less than a minute ago');
  }
  if (minutes < 120) {
    return trans._n('%1 minute ago', '%1 minutes ago', minutes);
  }
  const hours = Math.floor(minutes / 60);
  return hours < 48
    ? trans._n('%1 hour ago', '%1 hours ago', hours)
    : trans._n('%1 day ago', '%1 days ago', Math.floor(hours / 24));
}
