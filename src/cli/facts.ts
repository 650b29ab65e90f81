import { describeCluster } from '../cluster/description/write';
import { Exit } from './exit';
import type { ISourceOptions } from './flags';
import { printFinding, printJson } from './output';
import { loadCluster, loadConfig, namesSource } from './source';

export async function factsCommand(options: ISourceOptions): Promise<number> {
  const config = await loadConfig(!namesSource(options));
  const { facts, findings } = await loadCluster(options, config);
  printJson(describeCluster(facts));
  findings.forEach(finding => printFinding(finding, process.stderr));
  return Exit.fine;
}
