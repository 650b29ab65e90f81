import { InputError } from '../../common/input-error';
import { trans } from '../../common/translation';
import { KERNEL_GONE } from './page';
import type { IMessage, INotebook } from './page';

/** Run code in the notebook's kernel, outside any cell, and give what it printed. */
export function runInKernel(
  { kernel, events }: INotebook,
  code: string
): Promise<string> {
  return new Promise((resolve, reject) => {
    if (!kernel?.is_connected()) {
      return resolve('');
    }
    let printed = '';
    const onGone = () => {
      events.off(KERNEL_GONE, onGone);
      reject(
        new InputError(trans.__('The kernel stopped before it answered.'))
      );
    };
    const output = ({ header, content }: IMessage) => {
      printed +=
        header.msg_type === 'error'
          ? `${content.ename}: ${content.evalue}`
          : (content.text ?? '');
    };
    const status = ({ content }: IMessage) => {
      if (content.execution_state === 'idle') {
        events.off(KERNEL_GONE, onGone);
        resolve(printed);
      }
    };
    events.on(KERNEL_GONE, onGone);
    kernel.execute(
      code,
      { iopub: { output, status } },
      { silent: false, store_history: false, stop_on_error: false }
    );
  });
}
