/** The traits behind Rust's operators, for a question such as "implement += for my type". */
export const OPERATORS = `
  +: Add
  -: Sub
  *: Mul
  /: Div
  %: Rem
  +=: AddAssign
  -=: SubAssign
  *=: MulAssign
  /=: DivAssign
  == !=: PartialEq
  < > <= >=: PartialOrd
  []: Index
  !: Not
  &: BitAnd
  |: BitOr
  ^: BitXor
  <<: Shl
  >>: Shr
`;
