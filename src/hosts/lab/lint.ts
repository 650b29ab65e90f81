import { lintKeymap, linter } from '@codemirror/lint';
import type { Action, Diagnostic } from '@codemirror/lint';
import { StateEffect } from '@codemirror/state';
import type { Extension } from '@codemirror/state';
import { EditorView, ViewPlugin, keymap, tooltips } from '@codemirror/view';
import type { ISignal } from '@lumino/signaling';

import { checkCell } from '../../cell/check';
import type { ICellContext } from '../../cell/check';
import { findMagic } from '../../cell/detect';
import { differenceOf } from '../../cell/problem';
import { trans } from '../../common/translation';
import { isError } from '../../sizing/finding';

const TYPING_PAUSE = 300;
/** Findings that rest on what is running, and so grow stale. */
const LIVE_FINDINGS = /^(shortfall|driver-waits|unbounded-growth)$/;

/** Says what one cell is judged against. */
export interface ICellJudge {
  /** Absent while checking is turned off. */
  context(): (ICellContext & { readonly provenance?: string }) | undefined;
  readonly changed: ISignal<unknown, void>;
}

const contextChanged = StateEffect.define<null>();

/** Lint marks for a `%%configure` or `%%spark config` cell. */
export function configureLinter(judge: ICellJudge): Extension {
  const listener = ViewPlugin.define(view => {
    const relint = () => view.dispatch({ effects: contextChanged.of(null) });
    judge.changed.connect(relint);
    return { destroy: () => judge.changed.disconnect(relint) };
  });
  return [
    linter(view => diagnose(view.state.doc.toString(), judge), {
      delay: TYPING_PAUSE,
      // Other cells, and the facts' age, may have changed since the last visit.
      needsRefresh: ({ transactions, focusChanged }) =>
        focusChanged ||
        transactions.some(each =>
          each.effects.some(effect => effect.is(contextChanged))
        )
    }),
    listener,
    keymap.of(lintKeymap),
    // A cell clips whatever sticks out of it.
    tooltips({ parent: document.body }),
    EditorView.baseTheme({
      '.cm-tooltip-lint, .cm-panel-lint': {
        backgroundColor: 'var(--jp-layout-color1)',
        color: 'var(--jp-ui-font-color1)',
        fontFamily: 'var(--jp-ui-font-family)',
        fontSize: 'var(--jp-ui-font-size1)'
      },
      '.cm-tooltip-lint': { maxWidth: '36em' },
      '.cm-diagnostic .cm-diagnosticAction': {
        backgroundColor: 'var(--jp-brand-color1)',
        color: 'var(--jp-ui-inverse-font-color1)',
        margin: '4px 0 0 8px'
      }
    })
  ];
}

function diagnose(text: string, judge: ICellJudge): Diagnostic[] {
  const context = findMagic(text) && judge.context();
  if (!context) {
    return [];
  }
  const { findings, fixedText } = checkCell(text, context);
  const action = (name: string, fixed: () => string): Action => ({
    name,
    apply: view => {
      // A fix is for the text that was checked; a fresh check follows any edit.
      if (view.state.doc.toString() === text) {
        view.dispatch({ changes: differenceOf(text, fixed()) });
      }
    }
  });
  const errors = findings.filter(isError);
  const mendAll =
    fixedText && errors.length > 1
      ? [action(trans.__('Mend all'), () => fixedText)]
      : [];
  return findings
    .filter(({ code }) => !code.startsWith('assumed-'))
    .map(({ from, to, severity, code, message, fix }) => ({
      from,
      to,
      severity,
      source: trans.__('Spark Tuner'),
      message:
        LIVE_FINDINGS.test(code) && context.provenance
          ? `${message} ${context.provenance}`
          : message,
      actions: [
        ...(fix ? [action(fix.label, fix.apply)] : []),
        ...(severity === 'error' ? mendAll : [])
      ]
    }));
}
