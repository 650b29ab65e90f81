import fc from 'fast-check';

import { isSecretKey, maskEmbedded } from '../../../src/common/secrets';
import {
  formatSparkSize,
  parseSize,
  parseSparkSize,
  readSize
} from '../../../src/common/units';
import { fixture } from '../../support/cases';

it.each([
  ...[
    '6g',
    '6 GB',
    '6GiB',
    '6144m',
    ' 6\u00a0G ',
    '6Gi',
    '6 gigabytes',
    '6.0g',
    '6291456k'
  ].map(text => [text, 6144]),
  ...['1.5g', '1,5 GB', '1,50 GiB', '1.500g'].map(text => [text, 1536]),
  ['.5g', 512],
  ['1t', 2 ** 20]
])('reads %j as %i MiB', (text, size) => {
  expect(parseSize(text)).toBe(size);
});

it.each([
  ['6', 'has no unit'],
  ['1,024 MB', 'is ambiguous'],
  ['6.144m', 'is ambiguous'],
  ['1,500 GB', 'is ambiguous'],
  ['-4g', 'is not a size'],
  ['4 cores', 'is not a size'],
  ['g', 'is not a size'],
  ['', 'is not a size']
])('says that %j %s', (text, cause) => {
  expect(() => parseSize(text)).toThrow(cause);
});

it.each(['1.5g', '4 g', '4GiB', '-1g', ''])(
  'knows that Spark rejects %j',
  text => {
    expect(parseSparkSize(text, 'm')).toBeUndefined();
  }
);

it('reads any text to a whole size or a problem', () => {
  const sizeLike = fc.string({
    unit: fc.constantFrom(...'0199., gGmMiBkt-e\n\u00a0')
  });
  fc.assert(
    fc.property(fc.oneof(sizeLike, fc.string({ unit: 'binary' })), text => {
      const { size, problem } = readSize(text);
      expect(Number.isSafeInteger(size) || typeof problem === 'string').toBe(
        true
      );
    }),
    { seed: 6, numRuns: 3000 }
  );
});

it('writes sizes that Spark and people read back alike', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 ** 22 }), size => {
      const text = formatSparkSize(size);
      expect([parseSparkSize(text, 'b'), parseSize(text)]).toEqual([
        size,
        size
      ]);
    }),
    { seed: 6 }
  );
});

it('knows a secret as the relay does', () => {
  const { secretKeys, plainKeys, embedded } = fixture('secrets.json');
  expect([...secretKeys, ...plainKeys].filter(isSecretKey)).toEqual(secretKeys);
  expect(Object.keys(embedded).map(maskEmbedded)).toEqual(
    Object.values(embedded)
  );
});
