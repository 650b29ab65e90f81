import { isObject } from '../../common/json';
import type { Json } from '../../common/json';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import type { IRange } from '../problem';

/** How to lay out an object's first member, where it has none to copy. */
export interface IStyle {
  readonly indent: string;
  readonly colon: string;
  readonly lead: string;
  readonly close: string;
}

/** One `"key": value` of an object, with the exact text around it. */
export class Member {
  constructor(
    private _keyText: string,
    readonly colon: string,
    /** A nested object, or any other value as it was written. */
    public content: JsonObject | string,
    /** Where the key and the value were read from. */
    readonly ranges: { key: IRange; value: IRange }
  ) {
    this._key = JSON.parse(_keyText) as string;
  }

  /** The blank space before the key, and after the value. */
  lead = '';
  trail = '';

  get key(): string {
    return this._key;
  }
  set key(key: string) {
    this._key = key;
    this._keyText = JSON.stringify(key);
  }

  read(): Json {
    return JSON.parse(String(this.content)) as Json;
  }

  write(value: Json): void {
    this.content = inline(value);
  }

  toString(): string {
    return `${this.lead}${this._keyText}${this.colon}${this.content}${this.trail}`;
  }

  private _key: string;
}

/** A JSON object that prints as it was written, apart from what is changed. */
export class JsonObject {
  /** @param _close - The blank space before the closing brace. */
  constructor(
    readonly members: Member[],
    private _close: string,
    private readonly _style: IStyle
  ) {}

  /** The member that counts: of two with one key, the later. */
  get(key: string): Member | undefined {
    return this.members.findLast(member => member.key === key);
  }

  /** The object under `key`, which is added if there is none. */
  objectAt(key: string): JsonObject {
    const member = this.get(key) ?? this._append(key);
    if (typeof member.content === 'string') {
      const { indent } = this._style;
      const isOnItsOwnLine = member.lead.includes('\n');
      const line = member.lead.replace(/^\s*?(\r?\n[ \t]*)$/, '$1');
      member.content = new JsonObject([], '', {
        ...this._style,
        lead: isOnItsOwnLine ? line + indent : '',
        close: isOnItsOwnLine ? line : ''
      });
    }
    return member.content;
  }

  set(key: string, value: Json): void {
    if (isObject(value)) {
      this.objectAt(key).become(value);
      return;
    }
    (this.get(key) ?? this._append(key)).write(value);
  }

  /** Take in a member from another object, with its value as written. */
  adopt(member: Member): void {
    const { key, colon, content, ranges } = member;
    this._push(new Member(JSON.stringify(key), colon, content, ranges));
  }

  remove(member: Member): void {
    const index = this.members.indexOf(member);
    if (index < 0) {
      return;
    }
    this.members.splice(index, 1);
    const next = this.members[index];
    if (next && (index === 0 || !next.lead.includes('\n'))) {
      next.lead = member.lead;
    }
  }

  /** Change as little as it takes to hold exactly `target`. */
  become(target: ISessionBody): void {
    for (const [key, value] of Object.entries(target)) {
      const present = this.get(key)?.read();
      if (JSON.stringify(present) !== JSON.stringify(value)) {
        this.set(key, value);
      }
    }
    for (const member of [...this.members]) {
      if (!Object.hasOwn(target, member.key)) {
        this.remove(member);
      }
    }
  }

  read(): ISessionBody {
    return JSON.parse(this.toString()) as ISessionBody;
  }

  toString(): string {
    return `{${this.members.join(',')}${this._close}}`;
  }

  private _append(key: string): Member {
    const nowhere = { from: 0, to: 0 };
    const colon = this.members.at(-1)?.colon ?? this._style.colon;
    const ranges = { key: nowhere, value: nowhere };
    return this._push(new Member(JSON.stringify(key), colon, 'null', ranges));
  }

  private _push(member: Member): Member {
    const { members } = this;
    if (members.length === 0) {
      member.lead = this._style.lead;
      this._close = this._style.close;
    } else {
      const ownLine = members.findLast(each => each.lead.includes('\n'));
      member.lead =
        ownLine?.lead.replace(/^\s*?(\r?\n[ \t]*)$/, '$1') ??
        (members.length > 1 ? members[1].lead : ' ');
    }
    members.push(member);
    return member;
  }
}

/** A body, with the text before and after its braces. */
export interface IDocument {
  readonly before: string;
  readonly root: JsonObject;
  readonly after: string;
}

export function printDocument({ before, root, after }: IDocument): string {
  return `${before}${root}${after}`;
}

function inline(value: Json): string {
  return Array.isArray(value)
    ? `[${value.map(inline).join(', ')}]`
    : JSON.stringify(value);
}
