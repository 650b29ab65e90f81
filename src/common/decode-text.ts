import { trans } from './translation';

/**
 * Decode a file as editors save it: UTF-8, UTF-16, or the Western code page.
 *
 * @param onGuess - Told when a code page is taken, since no file says which it is.
 */
export function decodeText(
  bytes: Uint8Array,
  onGuess: (note: string) => void = () => undefined
): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  const whole = asUtf8(bytes);
  if (whole !== undefined) {
    return whole;
  }
  onGuess(
    trans.__(
      'It is not UTF-8, so it was read as Windows-1252. If a name looks wrong, save it as UTF-8.'
    )
  );
  // One stray byte must not garble the rest. This code page has a character a byte.
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(
      /\P{ASCII}+/gu,
      (run, at: number) => asUtf8(bytes.subarray(at, at + run.length)) ?? run
    );
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
