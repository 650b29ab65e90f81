import { Button as LabButton } from '@jupyterlab/ui-components';
import React, { useState } from 'react';
import type { ReactNode } from 'react';

import { trans } from '../../common/translation';
import type { Severity } from '../../sizing/finding';

type ButtonProps = React.ButtonHTMLAttributes<HTMLButtonElement> & {
  readonly look?: 'primary' | 'plain' | 'link';
};

export function Button({ look = 'plain', ...props }: ButtonProps): JSX.Element {
  return (
    <LabButton
      type="button"
      className={`jp-SparkTuner-button jp-mod-${look}`}
      {...props}
    />
  );
}

export function Actions({ children }: { children: ReactNode }): JSX.Element {
  return <div className="jp-SparkTuner-actions">{children}</div>;
}

export function Hint({
  children,
  id
}: {
  children: ReactNode;
  id?: string;
}): JSX.Element {
  return (
    <p className="jp-SparkTuner-hint" id={id}>
      {children}
    </p>
  );
}

/** A message whose severity is given in words as well as in colour. */
export function Notice(props: {
  severity: Severity;
  children: ReactNode;
}): JSX.Element {
  const word = {
    error: trans.__('Error'),
    warning: trans.__('Warning'),
    info: ''
  }[props.severity];
  return (
    <div className={`jp-SparkTuner-notice jp-mod-${props.severity}`}>
      {word && <strong>{word}: </strong>}
      {props.children}
    </div>
  );
}

/** An error that is announced when it appears. */
export function Alert({ children }: { children?: ReactNode }): JSX.Element {
  return (
    <div role="alert">
      {children && <Notice severity="error">{children}</Notice>}
    </div>
  );
}

/** A part that folds. Its content exists, and costs anything, only while it is open. */
export function Section(props: {
  title: string;
  startsOpen?: boolean;
  children: ReactNode;
}): JSX.Element {
  const [isOpen, setOpen] = useState(props.startsOpen ?? false);
  return (
    <details
      className="jp-SparkTuner-section"
      open={isOpen}
      onToggle={event =>
        event.target === event.currentTarget &&
        setOpen(event.currentTarget.open)
      }
    >
      <summary>
        <h3>{props.title}</h3>
      </summary>
      {isOpen && <div className="jp-SparkTuner-stack">{props.children}</div>}
    </details>
  );
}

/** A table whose first column names each row. */
export function Table(props: {
  label: string;
  columns?: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}): JSX.Element {
  return (
    <table className="jp-SparkTuner-table" aria-label={props.label}>
      {props.columns && (
        <thead>
          <tr>
            {props.columns.map(column => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
      )}
      <tbody>
        {props.rows.map(([name, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
