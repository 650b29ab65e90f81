import { LocalSpark } from './local-spark';
import { describeAdvice } from './proofs/advice';
import { describeForecast } from './proofs/forecast';
import { isRecording } from './recording';

jest.setTimeout(isRecording ? 3_600_000 : 400_000);

const spark = new LocalSpark();
afterAll(() => spark.stop());

describe('the advice', () => describeAdvice(spark));
if (isRecording) {
  describe('the forecast', () => describeForecast(spark));
}
