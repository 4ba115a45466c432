// What a second thread needs to solve classes beside the first.
export type { Assistance, Assistant, Errand } from '../detect/solver/assistant';
export { type Problem, type Solution, solve } from '../detect/solver/solve';
