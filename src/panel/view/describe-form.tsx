import React, { useRef, useState } from 'react';
import type { FormEvent } from 'react';

import {
  VCORES_PER_CORE,
  readDescription
} from '../../cluster/description/read';
import type { Description } from '../../cluster/description/schema';
import { VM_SIZES } from '../../cluster/description/vm-sizes';
import type { IVmSize } from '../../cluster/description/vm-sizes';
import { describeCluster } from '../../cluster/description/write';
import { refuseIfLarger } from '../../cluster/json-file';
import { decodeText } from '../../common/decode-text';
import { InputError, messageOf } from '../../common/input-error';
import { trans } from '../../common/translation';
import type { ClusterModel } from '../model/cluster-model';
import { describedId } from '../model/sources';
import { Actions, Alert, Button, Notice } from './controls';
import { downloadJson } from './download';
import { SelectField, TextField } from './fields';
import { useAction } from './use-action';

type Nodes = Description['nodes'][number];

/** One kind of node in the form. `vm` is set while its figures are that size's. */
interface IRow {
  readonly nodes: Nodes;
  readonly vm?: string;
}

const STEP_KEY = 'yarn.scheduler.minimum-allocation-mb';
/** An exported busy cluster has a row for each load; the rest are kept unseen. */
const ROWS_SHOWN = 20;

function rowOf(vm: IVmSize, count: Nodes['count']): IRow {
  const vcores = vm.cpus * VCORES_PER_CORE;
  return { vm: vm.name, nodes: { count, memory: `${vm.yarnGiB} GiB`, vcores } };
}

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
  const [rows, setRows] = useState<IRow[]>(
    editing?.nodes.map(nodes => ({ nodes })) ?? [rowOf(VM_SIZES[0], 4)]
  );
  const [importNote, setImportNote] = useState<string>();
  const action = useAction();
  const picker = useRef<HTMLInputElement>(null);

  const described = (): Description => {
    const assumed = new Set(rest.assumed);
    assumed[rows.some(row => row.vm) ? 'add' : 'delete']('node-size');
    const description = {
      ...rest,
      name: rest.name?.trim() || trans.__('My cluster'),
      nodes: rows.map(row => row.nodes),
      assumed: [...assumed]
    };
    readDescription(description);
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
      setRows(description.nodes.map(nodes => ({ nodes })));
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
          row={row}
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
          onClick={() => setRows([...rows, rowOf(VM_SIZES[0], 1)])}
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

function NodeKind(props: {
  row: IRow;
  isRemovable: boolean;
  onChange: (row: IRow | undefined) => void;
}): JSX.Element {
  const { row, onChange } = props;
  const { nodes, vm } = row;
  const assumed = vm && trans.__('Assumed for %1.', vm);
  const vcores = nodes.vcores ?? Number(nodes.physicalCores) * VCORES_PER_CORE;
  return (
    <fieldset className="jp-SparkTuner-stack">
      <legend>{trans.__('Worker nodes')}</legend>
      <SelectField
        label={trans.__('VM size')}
        value={vm ?? ''}
        options={[
          ...VM_SIZES.map(({ name, cpus, ramGiB }): [string, string] => [
            name,
            trans.__('%1 (%2 vCPU, %3 GiB)', name, cpus, ramGiB)
          ]),
          ['', trans.__('Other')]
        ]}
        onChange={name => {
          const size = VM_SIZES.find(each => each.name === name);
          onChange(size ? rowOf(size, nodes.count) : { nodes });
        }}
      />
      <TextField
        label={trans.__('Number of workers')}
        inputMode="numeric"
        value={nodes.count ?? 1}
        onChange={count => onChange({ vm, nodes: { ...nodes, count } })}
      />
      <TextField
        label={trans.__('YARN memory per node')}
        hint={assumed}
        value={nodes.memory}
        onChange={memory => onChange({ nodes: { ...nodes, memory } })}
      />
      <TextField
        label={trans.__('YARN cores per node')}
        hint={assumed}
        inputMode="numeric"
        value={vcores}
        onChange={typed => onChange({ nodes: { ...nodes, vcores: typed } })}
      />
      {props.isRemovable && (
        <Actions>
          <Button look="link" onClick={() => onChange(undefined)}>
            {trans.__('Remove these nodes')}
          </Button>
        </Actions>
      )}
    </fieldset>
  );
}
