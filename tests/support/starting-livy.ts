import { HDINSIGHT, session } from './gateway/scene';

/** Lets the stand-in's Livy start, run and delete one session, as sparkmagic asks it to. */
export class StartingLivy {
  /** Every body posted so far. */
  bodies = [];
  /** The new session's app, for a posted body; or a reply that refuses it. */
  onPost = _ => session(this.id);
  /** What a statement prints. */
  onStatement = _ => '';
  id;

  /** @param others - The apps that run beside it. */
  constructor(
    private gateway,
    private others = []
  ) {
    this.id = others.length;
    this.become(undefined);
    gateway.override(/^\/livy\/sessions$/, ({ method, body }) =>
      method === 'POST' ? this.post(JSON.parse(body)) : undefined
    );
    gateway.override(/^\/livy\/sessions\/\d+$/, ({ method, path }) => {
      const id = Number(path.split('/').at(-1));
      if (!gateway.scene.apps.some(app => app.livy?.id === id)) {
        return [404, { msg: `Session '${id}' not found.` }];
      }
      if (method === 'DELETE') {
        this.become(undefined);
        return [200, { msg: 'deleted' }];
      }
      return undefined;
    });
    let output = '';
    gateway.override(/statements/, ({ method, body }) => {
      const isPost = method === 'POST';
      output = isPost ? this.onStatement(JSON.parse(body).code) : output;
      const data = { 'text/plain': output };
      return [
        isPost ? 201 : 200,
        { id: 0, state: 'available', output: { status: 'ok', data } }
      ];
    });
  }

  /** Show the session as this app, or as gone. */
  become(app, others = this.others) {
    this.others = others;
    this.gateway.show(HDINSIGHT, [...others, ...(app ? [app] : [])]);
  }

  private post(body) {
    this.id += Math.min(this.bodies.length, 1);
    this.bodies.push(body);
    const outcome = this.onPost(body);
    if (Array.isArray(outcome)) {
      return outcome;
    }
    this.become(outcome);
    return [201, { id: this.id, state: 'starting', kind: body.kind }];
  }
}

/** A session whose app YARN has accepted, and keeps waiting. */
export const accepted = (id, diagnostics, livy = {}) => ({
  livy: { id, state: 'starting', ...livy },
  state: 'ACCEPTED',
  diagnostics
});

/** A session whose spark-submit failed, so that YARN has no app for it. */
export const refused = (id, log) => ({
  livy: {
    id,
    state: 'dead',
    hasNoApp: true,
    log: ['stdout: ', '\nstderr: ', log, '\nYARN Diagnostics: ']
  },
  state: 'FAILED'
});

/** An idle session that leaves room for a driver and two executors of 10 GiB. */
export const hog = (id, proxyUser) => ({
  livy: { id, proxyUser },
  containers: [2048, ...Array(7).fill(22528)]
});
