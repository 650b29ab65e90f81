import { isCodeCellModel } from '@jupyterlab/cells';
import type { ICellModel } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';

import { isSparkKernel, placeIn } from '../../cell/placement';
import type { IPlacement, ISourceCell } from '../../cell/placement';

const CURRENT_SESSION_MARK = '\u2714';

/** What sizing and inserting need to know of a notebook. Plain data. */
export interface INotebookState {
  readonly kernelName: string;
  /** Whether its cells really go to a cluster. */
  readonly usesSpark: boolean;
  readonly isReadOnly: boolean;
  readonly placement: IPlacement;
  /** The text of the configuration cell that an insert would update. */
  readonly cellText?: string;
  /** The session that sparkmagic last reported as this notebook's. */
  readonly session?: { readonly sessionId: number; readonly appId?: string };
}

export function cellsOf(panel: NotebookPanel): ICellModel[] {
  return [...(panel.model?.cells ?? [])];
}

export function sourceCells(panel: NotebookPanel): ISourceCell[] {
  return cellsOf(panel).map(cell => ({
    isCode: cell.type === 'code',
    source: cell.sharedModel.getSource()
  }));
}

export function stateOf(panel: NotebookPanel): INotebookState {
  const { sessionContext, model, context } = panel;
  const kernelName =
    sessionContext.session?.kernel?.name ?? model?.defaultKernelName ?? '';
  const cells = sourceCells(panel);
  const placement = placeIn(cells, kernelName);
  return {
    kernelName,
    usesSpark: isSparkKernel(kernelName) || placement.magic === 'spark-config',
    isReadOnly: context.contentsModel?.writable === false || !!model?.readOnly,
    placement,
    cellText: placement.exists ? cells[placement.index].source : undefined,
    session: sessionIn(panel)
  };
}

function sessionIn(panel: NotebookPanel): INotebookState['session'] {
  const sessions = cellsOf(panel)
    .filter(isCodeCellModel)
    .flatMap(({ outputs }) =>
      Array.from({ length: outputs.length }, (_, index) =>
        String(outputs.get(index).data['text/html'] ?? '')
      )
    )
    .filter(html => html.includes('YARN Application ID'))
    .flatMap(currentSessionIn);
  // Outputs of earlier runs linger, and Livy's ids only grow.
  return sessions.sort((a, b) => a.sessionId - b.sessionId).at(-1);
}

/** The row of sparkmagic's session table that is ticked as the kernel's own. */
function currentSessionIn(html: string) {
  // A parsed document is inert: nothing in it runs or loads.
  const page = new DOMParser().parseFromString(html, 'text/html');
  return [...page.querySelectorAll('tr')]
    .map(row => [...row.cells].map(cell => cell.textContent?.trim() ?? ''))
    .filter(row => /^\d+$/.test(row[0]) && row.at(-1) === CURRENT_SESSION_MARK)
    .map(([id, appId]) => ({
      sessionId: Number(id),
      appId: /^application_\d+_\d+$/.test(appId) ? appId : undefined
    }));
}
