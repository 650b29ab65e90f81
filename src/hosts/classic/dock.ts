import { trans } from '../../common/translation';

/** The frame at the side of the page, below its header. The notebook makes room for it. */
export class Dock {
  constructor(
    private readonly _toolbarButton: HTMLElement,
    private readonly _onToggle: (isOpen: boolean) => void
  ) {
    const name = trans.__('Spark Tuner');
    const node = this._node;
    node.hidden = true;
    node.tabIndex = -1;
    node.setAttribute('role', 'region');
    node.setAttribute('aria-label', name);
    this.content.className = 'jp-SparkTuner-dockContent';
    node.append(this._createHeader(name), this.content);
    this._site?.before(node);

    const observer = new ResizeObserver(() => this._makeRoom());
    for (const each of [node, this._site, document.getElementById('header')]) {
      if (each) {
        observer.observe(each);
      }
    }
  }

  readonly content = document.createElement('div');

  toggle(isOpen = this._node.hidden): void {
    this._node.hidden = !isOpen;
    this._site?.classList.toggle('jp-SparkTuner-beside', isOpen);
    this._toolbarButton.classList.toggle('active', isOpen);
    this._toolbarButton.setAttribute('aria-expanded', String(isOpen));
    this._makeRoom();
    (isOpen ? this._node : this._toolbarButton).focus();
    this._onToggle(isOpen);
  }

  private _createHeader(name: string): HTMLElement {
    const header = document.createElement('div');
    header.className = 'jp-SparkTuner-dockHeader';
    const heading = document.createElement('h2');
    heading.textContent = name;
    const close = document.createElement('button');
    close.textContent = '×';
    close.title = trans.__('Close');
    close.setAttribute('aria-label', close.title);
    close.addEventListener('click', () => this.toggle());
    header.append(heading, close);
    return header;
  }

  /** The user can drag the frame wider, and hide the page's header. */
  private _makeRoom(): void {
    const { _node: node, _site: site } = this;
    if (site) {
      node.style.top = `${site.getBoundingClientRect().top}px`;
      site.style.marginLeft = node.hidden ? '' : `${node.offsetWidth}px`;
    }
  }

  private readonly _node = createContainer('jp-SparkTuner jp-SparkTuner-dock');
  private readonly _site = document.getElementById('site');
}

/** An element in which the panel's styles hold, and the page's shortcuts do not. */
export function createContainer(className: string): HTMLElement {
  const node = document.createElement('div');
  node.className = `jp-SparkTuner-classic ${className}`;
  for (const type of ['keydown', 'copy', 'cut', 'paste']) {
    node.addEventListener(type, keepFromNotebook);
  }
  return node;
}

/** The notebook takes any key as a shortcut (`d`, `d` deletes a cell), and any paste as cells. */
function keepFromNotebook(event: Event): void {
  const isSave =
    event instanceof KeyboardEvent &&
    event.key === 's' &&
    (event.ctrlKey || event.metaKey);
  if (!isSave) {
    event.stopPropagation();
  }
}
