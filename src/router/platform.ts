/** One port, as the machine that the router runs on sees it. */
export type PortState =
  | { readonly missing: string }
  | {
      readonly missing?: undefined;
      readonly device: string;
      readonly mtu?: number | undefined;
      /** Frames, since the device was made. */
      readonly sent: number;
      readonly sendDrops: number;
      readonly receiveDrops: number;
    };

/** One setting that differs. A list is compared item by item, so a key may have several. */
export interface SettingChange {
  readonly key: string;
  readonly from?: unknown;
  readonly to?: unknown;
}

export interface ReloadPreview {
  readonly ok: boolean;
  readonly changes: readonly SettingChange[];
  /** With any of these, a reload changes nothing. */
  readonly refused: readonly string[];
}

/** What only the process around a router knows. */
export interface Platform {
  readonly file: string;
  readonly failedReloads: number;
  /** Whether the latest reload failed, so that the file may differ from what runs. */
  readonly reloadFailed: boolean;
  /** What the file held when it was last taken up, less secrets. */
  settings(): unknown;
  /** Reads the file again, and changes nothing. Throws an `InputError` if it is no router file. */
  preview(): ReloadPreview;
  /** By number. A port that cannot be seen from here is left out. */
  ports(): ReadonlyMap<number, PortState>;
}
