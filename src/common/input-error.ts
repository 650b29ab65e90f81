/** A fault in what the user gave us. Its message is fit to show as it is. */
export class InputError extends Error {
  readonly name = 'InputError';
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
