import fc from 'fast-check';

import { lastOfEachValue } from '../../../src/common/bisect';

it('finds where a falling value falls, as a look at every place would', () => {
  const falling = fc
    .array(fc.nat(9), { minLength: 1 })
    .map(values => values.sort((a, b) => b - a));
  fc.assert(
    fc.property(falling, values => {
      expect(lastOfEachValue(0, values.length - 1, at => values[at])).toEqual(
        [...values.keys()].filter(at => values[at] !== values[at + 1])
      );
    }),
    { seed: 19 }
  );
});
