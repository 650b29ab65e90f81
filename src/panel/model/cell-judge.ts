import type { INotebookTracker } from '@jupyterlab/notebook';

import { findMagic } from '../../cell/detect';
import { followsSparkCode } from '../../cell/placement';
import { trans } from '../../common/translation';
import type { ICellJudge } from '../../hosts/lab/lint';
import { cellsOf, sourceCells, stateOf } from '../../hosts/lab/state';
import { ageOf } from '../age';
import type { ClusterModel } from './cluster-model';
import type { Preferences } from './preferences';

/** What a cell in any open notebook is checked against. */
export function judgeOf(
  cell: object,
  tracker: INotebookTracker,
  cluster: ClusterModel,
  preferences: Preferences
): ICellJudge {
  const isThisCell = (other: object) => other === cell;
  const context = () => {
    const panel = tracker.find(each => cellsOf(each).some(isThisCell));
    if (!panel || !preferences.values.checkCells) {
      return undefined;
    }
    const cells = sourceCells(panel);
    const index = cellsOf(panel).findIndex(isThisCell);
    const magic = findMagic(cells[index].source)?.magic ?? 'configure';
    const isSample = cluster.source?.kind === 'sample';
    const facts =
      isSample && stateOf(panel).usesSpark ? undefined : cluster.facts;
    const name = cluster.source?.name ?? '';
    return {
      ...cluster.survey,
      facts,
      followsSparkCode: followsSparkCode(cells, index, magic),
      provenance: facts?.readAt
        ? trans.__('Going by %1, read %2.', name, ageOf(facts.readAt))
        : trans.__('Going by the description of %1.', name)
    };
  };
  return { context, changed: cluster.stateChanged };
}
