import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import Ajv from 'ajv';

import { jsonSchemaOfDescription } from '../../../scripts/cluster-schema';
import { readDescription } from '../../../src/cluster/description/read';
import { describeCluster } from '../../../src/cluster/description/write';
import { decodeText } from '../../../src/common/decode-text';
import { plan } from '../../../src/sizing/plan';
import { ROOT, casesOf, fixture } from '../../support/cases';
import { randomScenario } from '../../support/random-cluster';

const CLEAN =
  '{\n"version": 1,\n"name": "8 × Zürich",\n"nodes": [{"count": 8, "memory": "25g", "vcores": 16}],\n"properties": {"yarn.scheduler.minimum-allocation-mb": "1024", "spark.driver.memory": "2G"}\n}';
const published = JSON.parse(
  readFileSync(join(ROOT, 'docs', 'cluster.schema.json'), 'utf8')
);

it.each([
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  [
    'a stray byte',
    Buffer.concat([Buffer.from(`${CLEAN} // `), Buffer.from([0xe9])])
  ],
  ['a Windows code page', Buffer.from(CLEAN, 'latin1')],
  [
    'old Mac line ends and comments',
    Buffer.from(CLEAN.replaceAll('\n', ' // note\r'))
  ],
  ['trailing commas', Buffer.from(CLEAN.replace('16}]', '16,},]'))],
  [
    'quoted and unquoted numbers',
    Buffer.from(CLEAN.replace('8,', '"8",').replace('"1024"', '1024'))
  ],
  [
    'sizes as people write them',
    Buffer.from(
      CLEAN.replace('25g', '25,0 GB')
        .replace('"1024"', '"1 GiB"')
        .replace('2G', '2 GB')
    )
  ],
  [
    'physical cores',
    Buffer.from(CLEAN.replace('"vcores": 16', '"physicalCores": 8'))
  ]
])('reads a file with %s as the clean one', (_, bytes) => {
  expect(readDescription(decodeText(bytes))).toEqual(readDescription(CLEAN));
});

it.each([
  [
    '"vcores"',
    '"cores"',
    'Line 4, column 41: nodes[0].cores: there is no such field.'
  ],
  [', "vcores": 16', '', 'nodes[0]: give either vcores or physicalCores.'],
  [
    '"count": 8',
    '"count": -8',
    'Line 4, column 12: nodes[0].count: it must be a whole number from 0'
  ],
  ['"25g"', '25600', 'nodes[0].memory: 25600 is not a size with a unit'],
  ['"25g"', '"25"', 'has no unit'],
  ['"25g"', '"0g"', 'not a possible size'],
  [
    '"1024"',
    '"lots"',
    'Line 5, column 16: properties.yarn.scheduler.minimum-allocation-mb: "lots" is not a size'
  ],
  ['"2G"', '"2048"', 'has no unit'],
  ['"version": 1', '"version": 2, "racks": []', 'reads version 1, not 2'],
  ['"nodes": [', '"nodes": [[', 'this is not JSON'],
  ['"nodes": [', `"nodes": ${'['.repeat(1e6)}`, 'nests more than 64 levels'],
  [
    '"version"',
    `${' '.repeat(2 ** 24)}"version"`,
    'larger than the limit of 16 MiB'
  ],
  [CLEAN, ' ', 'It is empty.']
])('names what is wrong, and where (%#)', (good, bad, message) => {
  expect(() => readDescription(CLEAN.replace(good, bad))).toThrow(message);
});

it('writes a description that gives the same facts, and fits the published schema', () => {
  const fitsSchema = new Ajv({ strict: false, validateFormats: false }).compile(
    published
  );
  for (let seed = 0; seed < 48; seed++) {
    const facts = readDescription(randomScenario(seed).cluster);
    const written = JSON.stringify(describeCluster(facts));
    expect(readDescription(written)).toEqual(facts);
    expect(fitsSchema(JSON.parse(written))).toBe(true);
  }
  expect(
    casesOf('fit').filter(([, { cluster }]) => !fitsSchema(cluster))
  ).toEqual([]);
  expect(
    [
      { nodes: [{ memory: '1g', cores: 1 }] },
      { nodes: [{ memory: 1, vcores: 1 }] },
      {}
    ].map(each => fitsSchema(each))
  ).toEqual([false, false, false]);
});

it('takes the capacity of -1 that HDP gives an unused label', () => {
  const properties = {
    'yarn.scheduler.capacity.root.accessible-node-labels.default.capacity': '-1'
  };
  expect(readDescription({ nodes: [], properties }).properties).toEqual(
    properties
  );
});

it('publishes the schema that it validates by', () => {
  expect(published).toEqual(jsonSchemaOfDescription());
});

it('opens a version 1 file with every field', () => {
  const stored = fixture('stored/cluster-v1.json');
  const facts = readDescription(stored);
  expect(JSON.parse(JSON.stringify(describeCluster(facts)))).toEqual(stored);
  expect(plan(facts, { executorMemory: 6144, executorCores: 2 })).toMatchObject(
    { apps: 2, usable: true }
  );
});
