import { copyFileSync } from 'node:fs';
import { join } from 'node:path';

import type { IReview } from '../../src/session/review/review';
import type { ISessionBody } from '../../src/sizing/spark/livy-body';
import { sparkTuner } from '../support/processes';
import { JOBS } from '../support/spark';
import type { Stack } from '../support/stack';
import { isRecording, readAndRecord, untilInHistory } from './recording';

const BODY = {
  executorMemory: '512m',
  executorCores: 1,
  numExecutors: 1,
  driverMemory: '600m',
  conf: { 'spark.task.maxFailures': '1' }
};

/** Real jobs with the faults that need YARN. Most are run only when recording. */
export function describeRuns(getStack: () => Stack): void {
  /** @param name - The fixture to keep its replies as. */
  async function reviewJob(job: string, body: ISessionBody, name?: string) {
    const stack = getStack();
    const file = job.endsWith('.py') ? join(stack.home, job) : undefined;
    if (file) {
      copyFileSync(join(JOBS, job), file);
    }
    const appId = await stack.appIdOf(await stack.submit(body, [job], file));
    const { finalStatus } = await stack.finished(appId);
    // A killed driver leaves its log unfinished.
    if (job !== 'driver-killed' || finalStatus === 'SUCCEEDED') {
      await untilInHistory(stack.history, appId);
    }
    if (isRecording && name) {
      await readAndRecord(stack.history, appId, name);
    }
    const { status, json } = await sparkTuner([
      ...['review', '--spark', stack.history, '--app', appId],
      ...['--yarn', stack.yarn, '--apps', '1', '--json']
    ]);
    const { config, findings } = json as IReview;
    const codes = findings.map(finding => finding.code);
    return { finalStatus, status, config, codes };
  }

  describe('trial runs', () => {
    const fatal = [
      ['out-of-memory', 'out-of-memory'],
      ['container-killed', 'container-killed'],
      ...(isRecording ? [['driver-killed', 'container-killed']] : [])
    ];
    it.each(fatal)(
      'turns %s into a cell with which the job passes',
      async (job, code) => {
        const first = await reviewJob(
          job,
          BODY,
          job === code ? job : undefined
        );
        expect(first).toMatchObject({
          finalStatus: 'FAILED',
          status: 1,
          codes: [code]
        });
        const second = await reviewJob(job, first.config);
        expect(second).toMatchObject({ finalStatus: 'SUCCEEDED', status: 0 });
        expect(second.codes).not.toContain(code);
      }
    );
    if (!isRecording) {
      return;
    }

    it.each([
      [
        'shortfall',
        'shortfall',
        'healthy',
        { executorMemory: '1600m', numExecutors: 4 }
      ],
      [
        'python-beside-heap',
        'oversized',
        'python_job.py',
        {
          executorMemory: '2560m',
          conf: { 'spark.executor.processTreeMetrics.enabled': 'true' }
        }
      ]
    ])('mends %s', async (name, code, job, changes) => {
      const first = await reviewJob(job, { ...BODY, ...changes }, name);
      expect(first.codes).toEqual([code]);
      const second = await reviewJob(job, first.config);
      expect(second.finalStatus).toBe('SUCCEEDED');
      expect(second.codes).not.toContain(code);
    });

    it.each(['healthy', 'skew', 'spill'])('records %s', async job => {
      const { codes } = await reviewJob(job, { ...BODY, numExecutors: 2 }, job);
      expect(codes).toEqual([job]);
    });
  });
}
