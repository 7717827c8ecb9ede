//! Caps that turn runaway input into a quick refusal. `docs/language.md` lists them for users.

/// Size of a model or claims file.
pub const FILE_BYTES: usize = 1 << 20;
/// Depth of brackets, calls, signs and powers in one expression.
pub const NESTING: usize = 256;
/// Depth of groups, fractions and brackets in LaTeX.
pub const LATEX_NESTING: usize = 64;
/// State variables in a model, with its past values.
pub(crate) const STATES: usize = 100;
/// Steps in a period of the forcing.
pub(crate) const PERIOD: usize = 1000;
/// Parameters in a model.
pub(crate) const PARAMETERS: usize = 12_000;
/// Distinct subexpressions in a model once its functions are expanded.
pub(crate) const MODEL_NODES: usize = 200_000;
/// Operations copied while expanding calls. Low enough that the macro, which runs unoptimised,
/// refuses runaway growth within a second.
pub(crate) const EXPANSION: usize = 50_000;
/// Distinct subexpressions once derivatives are added.
pub const DERIVED_NODES: usize = 1_000_000;
/// Order of a derivative table.
pub const DERIVATIVE_ORDER: usize = 12;
/// Characters in a numeric literal.
pub(crate) const LITERAL_LENGTH: usize = 400;
/// Characters in a name.
pub(crate) const NAME_LENGTH: usize = 128;
