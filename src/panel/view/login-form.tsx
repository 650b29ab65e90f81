import React, { useState } from 'react';
import type { FormEvent } from 'react';

import { trans } from '../../common/translation';
import type { ClusterModel } from '../model/cluster-model';
import type { IKnownConnection } from '../model/relay';
import { Alert, Button, Hint } from './controls';
import { TextField } from './fields';
import { useAction } from './use-action';

/** Ask for the login of a known connection. */
export function LoginForm(props: {
  cluster: ClusterModel;
  connection: IKnownConnection;
}): JSX.Element {
  const { cluster, connection } = props;
  const [user, setUser] = useState(connection.user);
  const [password, setPassword] = useState('');
  const action = useAction();
  const isToken = connection.auth === 'bearer';
  const submit = (event: FormEvent) => {
    event.preventDefault();
    action.run(async () => {
      await cluster.relay.logIn(connection.id, user, password);
      await cluster.refresh();
    });
  };
  return (
    <form className="jp-SparkTuner-stack" onSubmit={submit}>
      {connection.needsPassword && (
        <Hint>{trans.__('Log in to read %1.', connection.name)}</Hint>
      )}
      {!isToken && (
        <TextField
          label={trans.__('User')}
          required
          value={user}
          onChange={setUser}
        />
      )}
      <Secret
        isToken={isToken}
        required
        value={password}
        onChange={setPassword}
      />
      <Alert>{action.error}</Alert>
      <Button look="primary" type="submit" disabled={action.isBusy}>
        {trans.__('Log in')}
      </Button>
    </form>
  );
}

export function Secret({
  isToken,
  ...input
}: {
  isToken: boolean;
  required?: boolean;
  value: string;
  onChange: (value: string) => void;
}): JSX.Element {
  return (
    <TextField
      type="password"
      autoComplete="off"
      label={isToken ? trans.__('Token') : trans.__('Password')}
      hint={trans.__("Kept in the Jupyter server's memory, and never saved.")}
      {...input}
    />
  );
}
