import React, { useState } from 'react';
import type { ReactNode } from 'react';

import { trans } from '../../common/translation';
import type { IFinding, Severity } from '../../sizing/finding';
import type { IChoices } from '../../sizing/request';
import { Actions, Button, Notice } from './controls';

/** About what three lines hold at the sidebar's default width. */
const BRIEF_LENGTH = 76;
/** Where a message may stop: after a sentence or a clause, or before a setting's name. */
const PAUSE = /(?<=\.) |[:,;] | \(|$/g;

export function Findings(props: {
  findings: readonly IFinding[];
  choose: (change: IChoices) => void;
}): JSX.Element | null {
  if (props.findings.length === 0) {
    return null;
  }
  return (
    <ul className="jp-SparkTuner-list">
      {props.findings.map(({ code, severity, message, fix }, index) => (
        <li key={`${code} ${index}`}>
          <BriefNotice severity={severity} message={message}>
            {fix && (
              <Button onClick={() => props.choose(fix.choices)}>
                {fix.label}
              </Button>
            )}
          </BriefNotice>
        </li>
      ))}
    </ul>
  );
}

/** A notice that leads with what will happen, and keeps the detail a click away. */
export function BriefNotice(props: {
  severity: Severity;
  message: string;
  children?: ReactNode;
}): JSX.Element {
  const [isWhole, setWhole] = useState(false);
  const { message, children } = props;
  const pauses = [...message.matchAll(PAUSE)].map(({ index }) => index);
  const fitting = pauses.filter(each => each <= BRIEF_LENGTH);
  const end = isWhole
    ? message.length
    : (fitting.findLast(each => message[each - 1] === '.') ??
      fitting.at(-1) ??
      pauses[0]);
  const more = end < message.length && (
    <Button look="link" onClick={() => setWhole(true)}>
      {trans.__('More')}
    </Button>
  );
  return (
    <Notice severity={props.severity}>
      {message.slice(0, end)}
      <span hidden>{message.slice(end)}</span>
      {more && message[end - 1] !== '.' && '…'}
      {children ? (
        <Actions>
          {children}
          {more}
        </Actions>
      ) : (
        more && <> {more}</>
      )}
    </Notice>
  );
}
