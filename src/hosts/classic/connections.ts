import { Signal } from '@lumino/signaling';
import type { ISignal } from '@lumino/signaling';

import type { ISparkmagicSettings } from '../../cell/carry-over';
import type { IConnection } from '../../cluster/connection';
import { trans } from '../../common/translation';
import type {
  IConnectionList,
  IConnections,
  IKnownConnection
} from '../../panel/host';
import { connectionOfPage, isGateway } from './gateway';
import type { INotebook } from './page';
import { askForSettings } from './sparkmagic-settings';

/** A kernel answers only after the cells before it, which may take hours. In ms. */
const PATIENCE = 2000;

/** The one connection that a page has, its own origin; and the settings that its kernel has. */
export class PageConnections implements IConnections {
  constructor(private readonly _notebook: INotebook) {
    this._connection = connectionOfPage(_notebook.base_url);
    this._gatewayCheck = isGateway(this._connection).then(answer => {
      this._isGateway = answer;
      this._changed.emit();
    });
    // sparkmagic reads config.json once, when its kernel starts.
    _notebook.events.on('kernel_ready.Kernel', () => {
      this._kernelRequest = undefined;
      void this._askKernel();
    });
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  async list(): Promise<IConnectionList> {
    await Promise.race([
      Promise.all([this._gatewayCheck, this._settings ?? this._askKernel()]),
      new Promise(resolve => setTimeout(resolve, PATIENCE))
    ]);
    return {
      connections: this._isGateway ? [this._known()] : [],
      kernelConnections: {},
      mayAdd: false,
      problems: [],
      ...(this._settings ?? { settingsUnknown: explainUnknownSettings() })
    };
  }

  connect(): IConnection {
    return this._connection;
  }

  private _askKernel(): Promise<void> {
    return (this._kernelRequest ??= askForSettings(this._notebook)
      .catch(() => undefined)
      .then(settings => {
        this._kernelRequest = undefined;
        if (settings) {
          this._settings = settings;
          this._changed.emit();
        }
      }));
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
  private _settings?: ISparkmagicSettings;
  private _kernelRequest?: Promise<void>;
  private readonly _connection: IConnection;
  private readonly _gatewayCheck: Promise<void>;
  private readonly _changed = new Signal<this, void>(this);
}

function explainUnknownSettings(): string {
  return trans.__(
    "The kernel is busy, stopped or cannot read sparkmagic's config.json. A new cell replaces that file's session_configs, so any queue, jars or Spark settings there would be lost."
  );
}
