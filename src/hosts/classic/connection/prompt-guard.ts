import { ACCEPT } from '../../../cluster/connection';
import { NoReply } from '../../../cluster/faults';

interface IReply {
  readonly status: number;
  readonly body: string;
}

/**
 * The browser prompts for a login whenever a request is refused one. So requests go one at a
 * time until one is answered, and what was refused is not asked again until the page reloads.
 */
export class PromptGuard {
  async get(url: string, deadline: AbortSignal): Promise<IReply> {
    while (this._lone) {
      await this._lone;
    }
    deadline.throwIfAborted();
    // An id does not decide whether a path wants another login.
    const path = new URL(url).pathname.replace(/\d+/g, '');
    if (this._refused.has(path) || isForAdministrators(path)) {
      throw new NoReply('signed-out');
    }
    // A lone request is never given up: its prompt would close, and come again at the next try.
    const isLone = !this._isAnswered;
    const reply = this._fetch(url, path, isLone ? undefined : deadline);
    if (isLone) {
      const done = () => (this._lone = undefined);
      this._lone = reply.then(done, done);
    }
    return reply;
  }

  private async _fetch(
    url: string,
    path: string,
    signal?: AbortSignal
  ): Promise<IReply> {
    try {
      const response = await fetch(url, {
        headers: { Accept: ACCEPT },
        mode: 'same-origin',
        cache: 'no-store',
        // Its target is hidden from the page, so it cannot be held to the allowlist.
        redirect: 'manual',
        signal
      });
      if (response.status === 401 && response.headers.has('WWW-Authenticate')) {
        this._refused.add(path);
        if (path.endsWith('/conf')) {
          rememberForAdministrators(path);
        }
        throw new NoReply('signed-out');
      }
      if (response.type === 'opaqueredirect') {
        throw new NoReply('redirect');
      }
      this._isAnswered = true;
      return { status: response.status, body: await response.text() };
    } catch (error) {
      // A request that timed out may have been waiting at a prompt.
      this._isAnswered = false;
      throw error;
    }
  }

  private _isAnswered = false;
  private _lone?: Promise<unknown>;
  private readonly _refused = new Set<string>();
}

// Hadoop may refuse its optional /conf to a good login, which the browser then forgets. So that
// refusal outlasts the page, or every reload would sign the user out again.
const REFUSED = 'spark-tuner-refused:';

function isForAdministrators(path: string): boolean {
  try {
    return localStorage.getItem(REFUSED + path) !== null;
  } catch {
    // The browser keeps no storage for this site.
    return false;
  }
}

function rememberForAdministrators(path: string): void {
  localStorage.setItem(REFUSED + path, '');
}
