import React, { useRef, useState } from 'react';
import type { FormEvent } from 'react';

import { readDescription } from '../../cluster/description/read';
import type { Description } from '../../cluster/description/schema';
import { VM_SIZES } from '../../cluster/description/vm-sizes';
import { describeCluster } from '../../cluster/description/write';
import { refuseIfLarger } from '../../cluster/json-file';
import { decodeText } from '../../common/decode-text';
import { InputError, messageOf } from '../../common/input-error';
import { trans } from '../../common/translation';
import { Actions, Alert, Button, Notice } from '../controls/controls';
import { downloadJson } from '../controls/download';
import { TextField } from '../controls/fields';
import { useAction } from '../controls/use-action';
import type { ClusterModel } from '../model/cluster-model';
import { describedId } from '../model/sources';
import { NodeKind, nodesOfSize } from './node-kind';

const STEP_KEY = 'yarn.scheduler.minimum-allocation-mb';
/** An exported busy cluster has a row for each load; the rest are kept unseen. */
const ROWS_SHOWN = 20;

/** Describe a cluster by hand. What the form does not show of a file is kept. */
export function DescribeForm(props: {
  cluster: ClusterModel;
  editing?: Description;
  onClose: () => void;
}): JSX.Element {
  const { cluster, editing, onClose } = props;
  const [rest, setRest] = useState<Description>(
    editing ?? {
      version: 1,
      name: trans.__('My cluster'),
      nodes: [],
      assumed: ['spark-defaults']
    }
  );
  const [rows, setRows] = useState(
    editing?.nodes ?? [nodesOfSize(VM_SIZES[0], 4)]
  );
  const [importNote, setImportNote] = useState<string>();
  const action = useAction();
  const picker = useRef<HTMLInputElement>(null);

  const described = (): Description => {
    const assumed = new Set(rest.assumed);
    assumed[rows.some(row => row.vmSize) ? 'add' : 'delete']('node-size');
    const description = {
      ...rest,
      name: rest.name?.trim() || trans.__('My cluster'),
      nodes: rows,
      assumed: [...assumed]
    };
    if (readDescription(description).nodes.length === 0) {
      throw new InputError(trans.__('A cluster needs at least one worker.'));
    }
    return description;
  };
  const save = async () => {
    const description = described();
    const id = describedId(description);
    const replacing = editing && describedId(editing);
    if (id !== replacing && cluster.sources.some(source => source.id === id)) {
      throw new InputError(
        trans.__('Another described cluster has this name. Choose a new one.')
      );
    }
    await cluster.describe(description, replacing);
    onClose();
  };
  const load = async (file: File) => {
    setImportNote(undefined);
    try {
      refuseIfLarger(file.size);
      const text = decodeText(new Uint8Array(await file.arrayBuffer()), note =>
        setImportNote(`${file.name}: ${note}`)
      );
      const description = describeCluster(readDescription(text));
      setRest(description);
      setRows(description.nodes);
    } catch (error) {
      throw new InputError(`${file.name}: ${messageOf(error)}`);
    }
  };
  const submit = (event: FormEvent) => {
    event.preventDefault();
    action.run(save);
  };
  return (
    <form className="jp-SparkTuner-stack jp-SparkTuner-top" onSubmit={submit}>
      <h3>{trans.__('Describe a cluster')}</h3>
      <TextField
        label={trans.__('Name')}
        autoFocus
        value={rest.name ?? ''}
        onChange={name => setRest({ ...rest, name })}
      />
      {rows.slice(0, ROWS_SHOWN).map((row, index) => (
        <NodeKind
          key={index}
          nodes={row}
          onChange={changed =>
            setRows(
              rows.flatMap(each => (each === row ? (changed ?? []) : each))
            )
          }
          isRemovable={rows.length > 1}
        />
      ))}
      <Actions>
        <Button
          look="link"
          onClick={() => setRows([...rows, nodesOfSize(VM_SIZES[0], 1)])}
        >
          {trans.__('Add another kind of node')}
        </Button>
      </Actions>
      <TextField
        label={trans.__('Smallest container')}
        hint={trans.__('In MiB: %1. Assumed to be 1024 if empty.', STEP_KEY)}
        value={String(rest.properties?.[STEP_KEY] ?? '')}
        onChange={step =>
          setRest({
            ...rest,
            properties: { ...rest.properties, [STEP_KEY]: step }
          })
        }
      />
      <div role="status">
        {importNote && <Notice severity="info">{importNote}</Notice>}
      </div>
      <Alert>{action.error}</Alert>
      <Actions>
        <Button look="primary" type="submit">
          {trans.__('Use this cluster')}
        </Button>
        <Button onClick={onClose}>{trans.__('Cancel')}</Button>
      </Actions>
      <Actions>
        <Button onClick={() => picker.current?.click()}>
          {trans.__('Import a file')}
        </Button>
        <Button
          onClick={() =>
            action.run(async () => downloadJson(rest.name ?? '', described()))
          }
        >
          {trans.__('Export as a file')}
        </Button>
      </Actions>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) {
            action.run(() => load(file));
          }
          // So that the same file, once mended, can be picked again.
          target.value = '';
        }}
      />
    </form>
  );
}
