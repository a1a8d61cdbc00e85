declare module "seek-bzip" {
  const bunzip: { decode(input: Buffer, output: { writeByte(byte: number): void }): void };
  export default bunzip;
}
