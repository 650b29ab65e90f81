import { isSparkKernel, placeIn } from '../../cell/placement';
import type { IPlacement, ISourceCell } from '../../cell/placement';
import { tickedSession } from '../../session/outputs';
import type { ICellOutput } from '../../session/outputs';
import type { INotebook, INotebookCell } from '../host';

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
    .flatMap(output => tickedSession(output as ICellOutput) ?? []);
  // Outputs of earlier runs linger, and Livy's ids only grow.
  return sessions.sort((a, b) => a.sessionId - b.sessionId).at(-1);
}
