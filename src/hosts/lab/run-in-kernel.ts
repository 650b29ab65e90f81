import type { NotebookPanel } from '@jupyterlab/notebook';
import { KernelMessage } from '@jupyterlab/services';

/** Run code in a notebook's kernel, outside any cell, and give what it printed. */
export async function runInKernel(
  panel: NotebookPanel,
  code: string
): Promise<string> {
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel) {
    return '';
  }
  let output = '';
  const future = kernel.requestExecute({
    code,
    store_history: false,
    stop_on_error: false
  });
  future.onIOPub = message => {
    if (KernelMessage.isStreamMsg(message)) {
      output += message.content.text;
    } else if (KernelMessage.isErrorMsg(message)) {
      output += `${message.content.ename}: ${message.content.evalue}`;
    }
  };
  await future.done;
  return output;
}
