import { baseName } from './file';
import type { ITextFile } from './file';

export type FileKind =
  | 'hadoop-xml'
  | 'allocations'
  | 'spark-defaults'
  | 'livy'
  | 'workers'
  | 'blueprint'
  | 'emr';

/** Whether a file in a folder is worth opening, by its name alone. */
export function mayBeClusterFile(path: string): boolean {
  return /\.(xml|conf|json|blueprint|bp)$|^(workers|slaves)$/i.test(
    baseName(path)
  );
}

/**
 * What a file is, told without parsing it: a broken file that we have no use
 * for must not stop the rest.
 *
 * @param isAlone - Whether it is the only file, so that any name will do.
 */
export function kindOf(
  { path, text }: ITextFile,
  isAlone: boolean
): FileKind | undefined {
  const name = baseName(path).toLowerCase();
  if (/^(yarn-site|capacity-scheduler)\.xml$/.test(name)) {
    return 'hadoop-xml';
  }
  if (/^\s*</.test(text)) {
    const isOtherSite = /(?<!yarn|core)-site\.xml$|-default\.xml$/.test(name);
    if (/<allocations[\s/>]/.test(text)) {
      return 'allocations';
    }
    return text.includes('<configuration') &&
      (isAlone ||
        name === 'core-site.xml' ||
        (!isOtherSite &&
          /\byarn\.(scheduler|resource-types|nodemanager)\./.test(text)))
      ? 'hadoop-xml'
      : undefined;
  }
  if (/"(host_groups|Blueprints)"\s*:/.test(text)) {
    return 'blueprint';
  }
  if (/"[Cc]lassification"\s*:/.test(text)) {
    return 'emr';
  }
  if (
    /spark\d*-defaults/.test(name) ||
    (isAlone && /^[ \t]*spark\.\w/m.test(text))
  ) {
    return 'spark-defaults';
  }
  if (
    /^livy\d*(-conf)?\.conf$/.test(name) ||
    (isAlone && /^[ \t]*livy\.\w/m.test(text))
  ) {
    return 'livy';
  }
  return /^(workers|slaves)$/.test(name) ? 'workers' : undefined;
}
