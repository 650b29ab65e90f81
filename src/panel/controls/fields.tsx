import React, { useId } from 'react';
import type { ReactNode } from 'react';

import { Hint } from './controls';

interface IFieldProps {
  readonly label: string;
  readonly hint?: string;
}

/** A label over a control, with a line of help under it. */
export function Field(
  props: IFieldProps & {
    children: (ids: { id: string; 'aria-describedby'?: string }) => ReactNode;
  }
): JSX.Element {
  const id = useId();
  const hintId = props.hint ? `${id}-hint` : undefined;
  return (
    <div className="jp-SparkTuner-field">
      <label htmlFor={id}>{props.label}</label>
      {props.children({ id, 'aria-describedby': hintId })}
      {props.hint && <Hint id={hintId}>{props.hint}</Hint>}
    </div>
  );
}

export function TextField({
  label,
  hint,
  onChange,
  ...input
}: IFieldProps &
  Omit<React.InputHTMLAttributes<HTMLInputElement>, 'onChange'> & {
    onChange: (value: string) => void;
  }): JSX.Element {
  return (
    <Field label={label} hint={hint}>
      {ids => (
        <input
          type="text"
          spellCheck={false}
          {...ids}
          {...input}
          onChange={event => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function SelectField<T extends string>(
  props: IFieldProps & {
    value: T;
    options: readonly (readonly [value: T, label: string])[];
    onChange: (value: T) => void;
  }
): JSX.Element {
  return (
    <Field label={props.label} hint={props.hint}>
      {ids => (
        <select
          {...ids}
          value={props.value}
          onChange={event => props.onChange(event.target.value as T)}
        >
          {props.options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Toggle(
  props: IFieldProps & {
    checked: boolean;
    disabled?: boolean;
    onChange: (checked: boolean) => void;
  }
): JSX.Element {
  const id = useId();
  return (
    <div className="jp-SparkTuner-toggle">
      <input
        id={id}
        type="checkbox"
        checked={props.checked}
        disabled={props.disabled}
        aria-describedby={props.hint && `${id}-hint`}
        onChange={event => props.onChange(event.target.checked)}
      />
      <label htmlFor={id}>{props.label}</label>
      {props.hint && <Hint id={`${id}-hint`}>{props.hint}</Hint>}
    </div>
  );
}
