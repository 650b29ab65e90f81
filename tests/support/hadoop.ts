import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { ROOT } from './cases';

export const JAVA_FLAGS = [
  '--add-opens',
  'java.base/java.lang=ALL-UNNAMED',
  '-XX:+UseSerialGC',
  '-XX:TieredStopAtLevel=1'
];

/** The jars of a module of tests/java, after a folder of configuration. */
export function classPath(module, confDir) {
  const folder = join(ROOT, '.cache', 'java', module);
  const jars = readFileSync(join(folder, 'classpath'), 'utf8');
  return [confDir, join(folder, 'classes'), jars].join(delimiter);
}

export function hadoopXml(properties) {
  const elements = Object.entries(properties).map(
    ([name, value]) =>
      `  <property><name>${name}</name><value>${value}</value></property>\n`
  );
  return `<configuration>\n${elements.join('')}</configuration>\n`;
}

export function writeSite(path, properties) {
  writeFileSync(path, hadoopXml(properties));
}

/** Write YARN's two files. Queues stay out of yarn-site, as on a real cluster. */
export function writeYarnSettings(confDir, properties) {
  // By default, every ResourceManager on a machine shares one folder for this.
  const store = {
    'yarn.node-attribute.fs-store.root-dir': `file://${confDir}/attributes`
  };
  const all = Object.entries({ ...store, ...properties }).filter(
    ([key]) => !/^(spark|livy)\./.test(key)
  );
  const isQueueSetting = ([key]) => key.startsWith('yarn.scheduler.capacity.');
  writeSite(
    join(confDir, 'yarn-site.xml'),
    Object.fromEntries(all.filter(each => !isQueueSetting(each)))
  );
  writeSite(join(confDir, 'capacity-scheduler.xml'), {
    ...(!properties['yarn.scheduler.capacity.root.queues'] && {
      'yarn.scheduler.capacity.root.queues': 'default',
      'yarn.scheduler.capacity.root.default.capacity': 100
    }),
    ...Object.fromEntries(all.filter(isQueueSetting))
  });
}

export function writeLogSettings(confDir, level) {
  writeFileSync(
    join(confDir, 'log4j.properties'),
    [
      `log4j.rootLogger=${level}, console`,
      'log4j.appender.console=org.apache.log4j.ConsoleAppender',
      'log4j.appender.console.layout=org.apache.log4j.SimpleLayout'
    ].join('\n')
  );
}
