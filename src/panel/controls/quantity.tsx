import React, {
  createContext,
  useContext,
  useEffect,
  useId,
  useState
} from 'react';

import { trans } from '../../common/translation';
import { GIB, formatSize, readSize } from '../../common/units';
import { MIN_HEAP } from '../../sizing/spark/containers';
import { Button, Hint } from './controls';

/** 64 TiB, which no machine has. */
const LARGEST_HEAP = 2 ** 16 * GIB;

/** Collects the labels of fields whose text cannot be read. */
export const InvalidFields = createContext(new Set<string>());

/** How a kind of number is shown and read back. */
export interface IUnit {
  readonly inputMode: 'numeric' | 'text';
  format(value: number): string;
  read(text: string): { size: number } | { problem: string };
}

export function countUpTo(most: number): IUnit {
  return {
    inputMode: 'numeric',
    format: String,
    read: text =>
      /^\d+$/.test(text.trim()) && Number(text) >= 1 && Number(text) <= most
        ? { size: Number(text) }
        : { problem: trans.__('Enter a whole number from 1 to %1.', most) }
  };
}

export const HEAP: IUnit = {
  inputMode: 'text',
  format: formatSize,
  read: text => {
    // No heap is that few MiB, so a small bare number can only mean GiB.
    const isPlainlyGiB = /^\d{1,2}([.,]\d{1,2})?$/.test(text.trim());
    const result = readSize(isPlainlyGiB ? `${text.trim()}g` : text);
    const isPossible =
      !('size' in result) ||
      (result.size >= MIN_HEAP && result.size <= LARGEST_HEAP);
    const problem = trans.__(
      'Enter a size from %1, the least that Spark takes, to %2.',
      formatSize(MIN_HEAP),
      formatSize(LARGEST_HEAP)
    );
    return isPossible ? result : { problem };
  }
};

interface IQuantityProps {
  readonly label: string;
  readonly unit: IUnit;
  /** Absent for an optional value that is not set. */
  readonly value?: number;
  readonly placeholder?: string;
  /** Gives it a slider. */
  readonly range?: { min: number; max: number; step: number };
  /** Whether the user set it, and so can give it back. */
  readonly isSet: boolean;
  readonly onChange: (value: number | undefined) => void;
}

/** A number that the user may set, as a field and, given a range, a slider. */
export function Quantity(props: IQuantityProps): JSX.Element {
  const { label, unit, value, range, isSet, onChange } = props;
  const id = useId();
  // What is being typed stays as typed, whatever the plan makes of it.
  const [typed, setTyped] = useState<{ text: string; isFinished: boolean }>();
  const reading = typed?.text.trim() ? unit.read(typed.text) : undefined;
  const problem =
    typed?.isFinished && reading && 'problem' in reading ? reading.problem : '';
  const invalidFields = useContext(InvalidFields);
  const isInvalid = !!reading && 'problem' in reading;
  useEffect(() => {
    invalidFields[isInvalid ? 'add' : 'delete'](label);
    return () => void invalidFields.delete(label);
  }, [invalidFields, isInvalid, label]);
  const commit = (next: number | undefined) => {
    setTyped(undefined);
    onChange(next);
  };
  const onType = (text: string) => {
    setTyped({ text, isFinished: false });
    const result = unit.read(text);
    if ('size' in result) {
      onChange(result.size);
    }
  };
  const finish = () => {
    if (typed && !reading) {
      commit(undefined);
    } else {
      setTyped(
        typed && reading && 'problem' in reading
          ? { ...typed, isFinished: true }
          : undefined
      );
    }
  };
  return (
    <div className="jp-SparkTuner-quantity">
      <label htmlFor={id}>{label}</label>
      {isSet ? (
        <Button
          look="link"
          aria-label={trans.__('Reset: %1', label)}
          title={trans.__('You set this. Reset gives the choice back.')}
          onClick={() => commit(undefined)}
        >
          {trans.__('Reset')}
        </Button>
      ) : (
        range && <span className="jp-SparkTuner-hint">{trans.__('auto')}</span>
      )}
      <input
        id={range ? undefined : id}
        type="text"
        inputMode={unit.inputMode}
        spellCheck={false}
        className={isSet ? 'jp-mod-set' : undefined}
        aria-label={range && trans.__('%1, as a number', label)}
        aria-invalid={problem !== ''}
        aria-describedby={problem ? `${id}-problem` : undefined}
        placeholder={props.placeholder}
        value={typed?.text ?? (value === undefined ? '' : unit.format(value))}
        // React fires no change for typing the value shown, which sets it too.
        onInput={event => onType(event.currentTarget.value)}
        onChange={() => undefined}
        onBlur={finish}
        onKeyDown={event => event.key === 'Enter' && finish()}
      />
      {range && (
        <input
          id={id}
          type="range"
          {...range}
          value={value}
          aria-valuetext={value === undefined ? undefined : unit.format(value)}
          onChange={event => commit(event.target.valueAsNumber)}
        />
      )}
      {problem && (
        <div role="alert" className="jp-SparkTuner-problem">
          <Hint id={`${id}-problem`}>{problem}</Hint>
        </div>
      )}
    </div>
  );
}
