import { checkCell } from '../../../src/cell/check';
import { readDescription } from '../../../src/cluster/description/read';
import { parseSize } from '../../../src/common/units';
import { checkBody } from '../../../src/sizing/check';
import { plan } from '../../../src/sizing/plan';
import { casesOf } from '../../support/cases';

it.each(casesOf('fit'))(
  'plans %s as YARN granted it',
  (_, { cluster, request, expected }) => {
    const executorMemory = parseSize(request.executorMemory);
    const result = plan(readDescription(cluster), {
      ...request,
      executorMemory,
      keepLowOverhead: true
    });
    expect(result).toMatchObject(expected);
  }
);

it.each([...casesOf('check'), ...casesOf('placement')])(
  'checks the body %s',
  (_, { cluster, body, expected }) => {
    expect(checkBody(body, readDescription(cluster))).toMatchObject(expected);
  }
);

it.each(casesOf('cells'))(
  'checks the cell %s',
  (_, { cluster, text, expected }) => {
    const { fixed, ...verdict } = expected;
    const result = checkCell(text, { facts: readDescription(cluster) });
    expect(result).toMatchObject(verdict);
    expect(result.fixed).toEqual(fixed);
  }
);
