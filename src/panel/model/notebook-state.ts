import { isSparkKernel, placeIn } from '../../cell/placement';
import type { IPlacement, ISourceCell } from '../../cell/placement';
import { isObject } from '../../common/json';
import type { INotebook, INotebookCell } from '../host';

const CURRENT_SESSION_MARK = '\u2714';

/** What sizing and inserting need to know of a notebook. Plain data. */
export interface INotebookState {
  readonly name: string;
  readonly kernelName: string;
  /** Whether its cells really go to a cluster. */
  readonly usesSpark: boolean;
  readonly isReadOnly: boolean;
  readonly isVisible: boolean;
  /** Whether the author has locked the configuration cell. */
  readonly isLocked: boolean;
  readonly placement: IPlacement;
  /** The text of the configuration cell that an insert would update. */
  readonly cellText?: string;
  /** The session that sparkmagic last reported as this notebook's. */
  readonly session?: { readonly sessionId: number; readonly appId?: string };
}

export function stateOf(notebook: INotebook): INotebookState {
  const { name, kernelName, isReadOnly, isVisible } = notebook;
  const cells = notebook.cells();
  const placement = placeIn(cells, kernelName);
  const cell = placement.exists ? cells[placement.index] : undefined;
  return {
    name,
    kernelName,
    usesSpark: usesSpark(cells, kernelName),
    isReadOnly,
    isVisible,
    isLocked: cell?.isLocked ?? false,
    placement,
    cellText: cell?.source,
    session: sessionIn(cells)
  };
}

export function usesSpark(
  cells: readonly ISourceCell[],
  kernelName: string
): boolean {
  return (
    isSparkKernel(kernelName) ||
    placeIn(cells, kernelName).magic === 'spark-config'
  );
}

function sessionIn(cells: readonly INotebookCell[]): INotebookState['session'] {
  const sessions = cells
    .flatMap(cell => cell.outputs)
    .map(output =>
      isObject(output) && isObject(output.data) ? output.data['text/html'] : ''
    )
    .map(html =>
      [html]
        .flat()
        .filter(line => typeof line === 'string')
        .join('')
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
