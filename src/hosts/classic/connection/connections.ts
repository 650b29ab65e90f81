import { Signal } from '@lumino/signaling';
import type { ISignal } from '@lumino/signaling';

import type { IConnection } from '../../../cluster/connection';
import { trans } from '../../../common/translation';
import type {
  IConnectionList,
  IConnections,
  IKnownConnection
} from '../../../panel/host';
import type { KernelSettings } from '../sparkmagic-settings';
import { connectionOfPage, isGateway } from './gateway';

/** How long the panel waits for the kernel and the gateway before it shows, in ms. */
const PATIENCE = 2000;

/** The one connection that a page has, its own origin; and the settings that its kernel has. */
export class PageConnections implements IConnections {
  constructor(
    baseUrl: string,
    private readonly _settings: KernelSettings
  ) {
    this._connection = connectionOfPage(baseUrl);
    this._gatewayCheck = isGateway(this._connection).then(answer => {
      this._isGateway = answer;
      this._changed.emit();
    });
    _settings.onChange = () => this._changed.emit();
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  async list(): Promise<IConnectionList> {
    await Promise.race([
      Promise.all([
        this._gatewayCheck,
        this._settings.values ?? this._settings.ask()
      ]),
      new Promise(resolve => setTimeout(resolve, PATIENCE))
    ]);
    return {
      connections: this._isGateway ? [this._known()] : [],
      kernelConnections: {},
      mayAdd: false,
      problems: [],
      ...(this._settings.values ?? {
        settingsUnknown: explainUnknownSettings()
      })
    };
  }

  connect(): IConnection {
    return this._connection;
  }

  private _known(): IKnownConnection {
    const { name, addresses } = this._connection;
    return {
      id: 'page',
      name,
      source: 'page',
      addresses,
      auth: 'basic',
      // The browser keeps its login from the page.
      user: '',
      ambariCluster: '',
      needsPassword: false,
      fields: {}
    };
  }

  /** Slow to answer is more like a gateway than like Jupyter's own 404. */
  private _isGateway = true;
  private readonly _connection: IConnection;
  private readonly _gatewayCheck: Promise<void>;
  private readonly _changed = new Signal<this, void>(this);
}

function explainUnknownSettings(): string {
  return trans.__(
    "The kernel is busy, stopped or cannot read sparkmagic's config.json. A new cell replaces that file's session_configs, so any queue, jars or Spark settings there would be lost."
  );
}
