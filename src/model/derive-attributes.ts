// Derive helper attributes, such as `#[serde(…)]` and `#[arg(…)]`, that are not documented on the derive's own page.

export type AttributePlace = "container" | "variant" | "field";

/** A helper attribute whose keys are a builder's methods: `#[arg(short)]` is `Arg::short`. Paths omit the crate. */
export interface BuilderHelper {
  builder: string;
  /** The builder to use instead when the attribute is on a field. */
  fieldBuilder?: string;
}

export const CLAP = {
  crate: "clap",
  helpers: new Map<string, BuilderHelper>([
    ["arg", { builder: "Arg" }],
    ["command", { builder: "Command" }],
    ["group", { builder: "ArgGroup" }],
    ["value", { builder: "builder::PossibleValue" }],
    ["clap", { builder: "Command", fieldBuilder: "Arg" }],
  ]),
  /** Keys that are not builder methods, each with the closest item. Used when the docs lack clap's derive reference. */
  ownKeys: new Map(
    Object.entries({
      subcommand: "Subcommand",
      flatten: "Args",
      value_enum: "ValueEnum",
      external_subcommand: "Command::allow_external_subcommands",
      from_global: "Arg::global",
      default_value_t: "Arg::default_value",
      default_value_os_t: "Arg::default_value",
      default_values_t: "Arg::default_values",
      default_values_os_t: "Arg::default_values",
    }),
  ),
};

export interface SerdeAttribute {
  /** As it is written within `#[serde(…)]`. */
  form: string;
  sentence: string;
  /** Set if only one of the two derives reads the attribute. */
  only?: "Serialize" | "Deserialize";
  /** Its anchor on serde.rs, if that differs from its key. */
  anchor?: string;
}

const [WRITING, READING] = [{ only: "Serialize" }, { only: "Deserialize" }] as const;

const ON_VARIANTS_AND_FIELDS: SerdeAttribute[] = [
  {
    form: 'rename = "name"',
    sentence: "The data has it under this name. `rename(serialize = …, deserialize = …)` sets each direction apart.",
  },
  { form: 'alias = "name"', sentence: "Input may also call it this. Repeat it for more names.", ...READING },
  { form: "skip", sentence: "Neither written nor read." },
  { form: "skip_serializing", sentence: "Read, but never written.", ...WRITING },
  { form: "skip_deserializing", sentence: "Written, but never read.", ...READING },
  { form: 'with = "module"', sentence: "That module's `serialize` and `deserialize` functions do the work." },
  {
    form: 'serialize_with = "path"',
    sentence: "That function writes it, so its type needs no `Serialize`.",
    ...WRITING,
  },
  {
    form: 'deserialize_with = "path"',
    sentence: "That function reads it, so its type needs no `Deserialize`.",
    ...READING,
  },
  { form: "borrow", sentence: "It points into the input and copies nothing, as a `Cow` can.", ...READING },
  { form: 'bound = "T: Trait"', sentence: "Your own bounds, in place of those that the derive would infer from it." },
];

export const SERDE = {
  crates: ["serde", "serde_derive"],
  site: "https://serde.rs",
  attributes: {
    container: [
      { form: 'rename = "name"', sentence: "The type's name, for the formats that record one." },
      {
        form: 'rename_all = "camelCase"',
        sentence: "Respells every field or variant in this style, or in another such as `snake_case` or `kebab-case`.",
      },
      { form: 'rename_all_fields = "camelCase"', sentence: "Respells the fields within all of an enum's variants." },
      {
        form: "deny_unknown_fields",
        sentence: "Input with a field that the type lacks is an error, and is not passed over.",
        ...READING,
      },
      {
        form: "default",
        sentence:
          'Fields that the input lacks come from the struct\'s `Default`, or with `default = "path"` from that function.',
        ...READING,
      },
      { form: 'tag = "type"', sentence: "The variant's name goes in this field, beside the variant's own fields." },
      {
        form: 'content = "data"',
        sentence: "With `tag`: the variant's data goes in this second field.",
        anchor: "tag--content",
      },
      { form: "untagged", sentence: "The data does not name its variant. Reading takes the first one that fits." },
      { form: "transparent", sentence: "A struct of one field looks in the data like that field alone." },
      { form: 'from = "Other"', sentence: "Reads that type, and converts it with `From`.", ...READING },
      {
        form: 'try_from = "Other"',
        sentence: "Reads that type, and converts it with `TryFrom`, which may refuse it.",
        ...READING,
      },
      { form: 'into = "Other"', sentence: "Clones the value, converts it to that type and writes that.", ...WRITING },
      {
        form: 'remote = "path::Type"',
        sentence: "This is a copy of another crate's type, and the derived code is for that one.",
      },
      { form: 'bound = "T: Trait"', sentence: "Your own bounds for the impl, in place of all the inferred ones." },
      {
        form: 'crate = "path"',
        sentence: "Where the generated code finds serde, if it is not a dependency by that name.",
      },
      { form: 'expecting = "text"', sentence: "What an error says was expected.", ...READING },
      {
        form: "variant_identifier",
        sentence: "This enum stands for the names of another enum's variants.",
        ...READING,
      },
      { form: "field_identifier", sentence: "This enum stands for the names of a struct's fields.", ...READING },
    ],
    variant: [
      ...ON_VARIANTS_AND_FIELDS,
      { form: 'rename_all = "camelCase"', sentence: "Respells the fields of this variant." },
      { form: "other", sentence: "This unit variant is taken for any tag that no other variant has.", ...READING },
      { form: "untagged", sentence: "This variant alone has no tag. It must stand after those that do." },
    ],
    field: [
      ...ON_VARIANTS_AND_FIELDS,
      {
        form: "default",
        sentence:
          'If the input lacks it, it is its type\'s `Default`, or with `default = "path"` what that function returns.',
        ...READING,
      },
      { form: "flatten", sentence: "Its own fields or entries stand among those of the struct around it." },
      {
        form: 'skip_serializing_if = "path"',
        sentence: "Left out whenever that function, such as `Option::is_none`, returns true for it.",
        ...WRITING,
      },
      {
        form: 'getter = "path"',
        sentence: "With `remote`: the function that gives a private field's value.",
        ...WRITING,
      },
    ],
  } as Record<AttributePlace, SerdeAttribute[]>,
};

export function keyOfForm({ form }: SerdeAttribute): string {
  return form.replace(/ .*/, "");
}

/** The anchor of the list of attributes that we add to the pages of both serde derives. */
export const SERDE_SECTION = "serde-attributes";

export function serdeAnchor(place: AttributePlace, key: string): string {
  return `serde-${place}-${key}`;
}
