/** Resolves once the event loop has had a turn, in which a page can draw and take input. */
export function nextTask(): Promise<void> {
  return new Promise(resolve => setTimeout(resolve));
}
