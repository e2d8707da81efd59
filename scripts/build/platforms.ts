export interface Platform {
  readonly name: string;
  /** As `deno compile` calls it. */
  readonly target: string;
  /** The npm package that has Deno for it. */
  readonly runtimePackage: string;
  readonly isWindows?: boolean;
  /** Whether the packed form is built beside the executable too. */
  readonly isAlwaysPacked?: boolean;
}

export const PLATFORMS: readonly Platform[] = [
  {
    name: "linux-x64",
    target: "x86_64-unknown-linux-gnu",
    runtimePackage: "@deno/linux-x64-glibc",
  },
  {
    name: "linux-arm64",
    target: "aarch64-unknown-linux-gnu",
    runtimePackage: "@deno/linux-arm64-glibc",
    // Executables are reported to crash on the 16 KB pages of the Raspberry Pi 5: denoland/deno#36282.
    isAlwaysPacked: true,
  },
  { name: "macos-x64", target: "x86_64-apple-darwin", runtimePackage: "@deno/darwin-x64" },
  { name: "macos-arm64", target: "aarch64-apple-darwin", runtimePackage: "@deno/darwin-arm64" },
  {
    name: "windows-x64",
    target: "x86_64-pc-windows-msvc",
    runtimePackage: "@deno/win32-x64",
    isWindows: true,
  },
];
