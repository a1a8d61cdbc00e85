// The undocumented members of traits and their impls are a third of a file. Few are ever asked for, and macros write
// most of them, alike but for their id and place.

/** Up to where members that are alike start to agree. */
const BARE_START =
  /^\{"id":\d+,"crate_id":0,"name":"(\w+)","span":(?:null|\{[^{}]*\}),(?="visibility":"default","docs":null)/;

export interface BareMember<Parsed> {
  name: string;
  json: string;
  isFunction: boolean;
  parsed?: Parsed;
}

export class BareMembers<Parsed> {
  private readonly byText = new Map<string, BareMember<Parsed>>();

  /** One record for members that are alike, and nothing for any other item. */
  of(json: string): BareMember<Parsed> | undefined {
    const start = BARE_START.exec(json);
    if (!start) return undefined;
    const [name, rest] = [start[1] ?? "", json.slice(start[0].length)];
    const known = this.byText.get(rest);
    if (known?.name === name) return known;
    const member = { name, json, isFunction: /"inner":\{"function"/.test(rest), parsed: undefined };
    this.byText.set(rest, member);
    return member;
  }
}
