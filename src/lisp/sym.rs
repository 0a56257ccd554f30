//! Well-known symbols. They have the same index in every session, so Rust can `match` on them.
//!
//! Any other symbol is named in place with [`symbol!`](super::symbol).

use super::Symbol;

macro_rules! well_known {
    ($($constant:ident = $name:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($constant),* }
        $(pub const $constant: Symbol = Symbol::at(Index::$constant as u32);)*
        pub(super) const NAMES: &[&str] = &[$($name),*];
    };
}

/// The properties that are kept beside each symbol, so that reading them searches no list.
/// They are consecutive in the table below.
pub(super) const CACHED_PROPERTIES: [Symbol; 8] =
    [OPERATORS, MFEXPR, MPROPS, ASSIGN, SIMP_HEADER, DISTRIBUTE_OVER, OPERS, ALIAS];

well_known! {
    // Lisp's constants.
    NIL = "NIL", T = "T",
    // The cached properties.
    OPERATORS = "OPERATORS", MFEXPR = "MFEXPR*", MPROPS = "MPROPS", ASSIGN = "ASSIGN",
    SIMP_HEADER = "SIMP-HEADER", DISTRIBUTE_OVER = "DISTRIBUTE_OVER", OPERS = "OPERS",
    ALIAS = "ALIAS",
    // Lisp's special forms and lambda list keywords.
    QUOTE = "QUOTE", FUNCTION = "FUNCTION", LAMBDA = "LAMBDA", IF = "IF", PROGN = "PROGN",
    LET = "LET", LET_STAR = "LET*", SETQ = "SETQ", SETF = "SETF", FLET = "FLET", LABELS = "LABELS",
    MACROLET = "MACROLET", SYMBOL_MACROLET = "SYMBOL-MACROLET", BLOCK = "BLOCK",
    RETURN_FROM = "RETURN-FROM", TAGBODY = "TAGBODY", GO = "GO", CATCH = "CATCH", THROW = "THROW",
    UNWIND_PROTECT = "UNWIND-PROTECT", MULTIPLE_VALUE_BIND = "MULTIPLE-VALUE-BIND",
    MULTIPLE_VALUE_LIST = "MULTIPLE-VALUE-LIST",
    DESTRUCTURING_BIND = "DESTRUCTURING-BIND",
    PROGV = "PROGV", THE = "THE", LOCALLY = "LOCALLY", EVAL_WHEN = "EVAL-WHEN",
    LOAD_TIME_VALUE = "LOAD-TIME-VALUE", AND = "AND", OR = "OR", COND = "COND", WHEN = "WHEN",
    UNLESS = "UNLESS", DEFUN = "DEFUN", DEFMACRO = "DEFMACRO", DECLARE = "DECLARE",
    SPECIAL = "SPECIAL", AND_OPTIONAL = "&OPTIONAL", AND_REST = "&REST", AND_BODY = "&BODY",
    AND_KEY = "&KEY", AND_AUX = "&AUX", AND_WHOLE = "&WHOLE", AND_ENVIRONMENT = "&ENVIRONMENT",
    AND_ALLOW_OTHER_KEYS = "&ALLOW-OTHER-KEYS", UNSUPPLIED = "<UNSUPPLIED ARGUMENT>",
    // Lisp functions that the reader or the compiler knows.
    LIST = "LIST", LIST_STAR = "LIST*", APPEND = "APPEND", CONS = "CONS", CAR = "CAR", CDR = "CDR",
    EQ = "EQ", EQL = "EQL", EQUAL = "EQUAL", NOT = "NOT", NULL = "NULL",
    CONSP = "CONSP", FUNCALL = "FUNCALL", PLUS = "+",
    MINUS = "-", TIMES = "*", NUMBER_EQUAL = "=", LESS = "<",
    GREATER = ">", LESS_OR_EQUAL = "<=", GREATER_OR_EQUAL = ">=",
    // Lisp's variables and condition types.
    PACKAGE = "*PACKAGE*", SIMPLE_ERROR = "SIMPLE-ERROR", TYPE_ERROR = "TYPE-ERROR",
    PROGRAM_ERROR = "PROGRAM-ERROR", CONTROL_ERROR = "CONTROL-ERROR", READER_ERROR = "READER-ERROR",
    END_OF_FILE = "END-OF-FILE", UNBOUND_VARIABLE = "UNBOUND-VARIABLE",
    UNDEFINED_FUNCTION = "UNDEFINED-FUNCTION", DIVISION_BY_ZERO = "DIVISION-BY-ZERO",
    // Flags of expressions.
    SIMP = "SIMP", ARRAY = "ARRAY", RATSIMP = "RATSIMP",
    TRUNC = "TRUNC",
    // Properties of operators and names.
    NOUN = "NOUN", VERB = "VERB", REVERSEALIAS = "REVERSEALIAS", GRAD = "GRAD", NUD = "NUD",
    LED = "LED", LBP = "LBP", RBP = "RBP", OP = "OP", GRIND = "GRIND", DIMENSION = "DIMENSION",
    MEXPR = "MEXPR", MMACRO = "MMACRO", HASHAR = "HASHAR", AEXPR = "AEXPR",
    DATA = "DATA", SYSCONST = "SYSCONST",
    // Special representations.
    RAT = "RAT", BIGFLOAT = "BIGFLOAT", MRAT = "MRAT", MPOIS = "MPOIS",
    // Operators.
    MPLUS = "MPLUS", MTIMES = "MTIMES", MEXPT = "MEXPT", MQUOTIENT = "MQUOTIENT", MMINUS = "MMINUS",
    MUNARYPLUS = "MUNARYPLUS", MNCTIMES = "MNCTIMES", MNCEXPT = "MNCEXPT",
    MFACTORIAL = "MFACTORIAL", MABS = "MABS", MEQUAL = "MEQUAL", MNOTEQUAL = "MNOTEQUAL",
    MGREATERP = "MGREATERP", MLESSP = "MLESSP", MGEQP = "MGEQP", MLEQP = "MLEQP", MSETQ = "MSETQ",
    MSET = "MSET", MDEFINE = "MDEFINE", MDEFMACRO = "MDEFMACRO", MLIST = "MLIST", MQUOTE = "MQUOTE",
    MCOMMA = "MCOMMA", MANGLE = "MANGLE", MARROW = "MARROW", MAND = "MAND", MOR = "MOR",
    MNOT = "MNOT", MCOND = "MCOND", MCOND_NOUN = "%MCOND", MPROGN = "MPROGN", MPROG = "MPROG",
    MDO = "MDO", MDO_NOUN = "%MDO", MDOIN = "MDOIN", MDOIN_NOUN = "%MDOIN", MQAPPLY = "MQAPPLY",
    MRETURN = "MRETURN", MGO = "MGO", MBOX = "MBOX", MLABOX = "MLABOX", MLABEL = "MLABEL",
    MTEXT = "MTEXT", MPAREN = "MPAREN",
    // Maxima's functions that are written with `$`.
    SET = "$SET", MATRIX = "$MATRIX", MAXIMA_EQUAL = "$EQUAL", NOTEQUAL = "$NOTEQUAL",
    FLOOR = "$FLOOR", CEILING = "$CEILING",
    MAX = "$MAX", MIN = "$MIN", MOD = "$MOD",
    // Maxima's functions that are written with `%`.
    SIN = "%SIN",
    LOG = "%LOG", SQRT = "%SQRT", EXP = "%EXP", SIGNUM = "%SIGNUM", GAMMA = "%GAMMA",
    BINOMIAL = "%BINOMIAL", DERIVATIVE = "%DERIVATIVE", INTEGRATE = "%INTEGRATE", SUM = "%SUM",
    PRODUCT = "%PRODUCT", LIMIT = "%LIMIT", AT = "%AT", DEL = "%DEL",
    // Maxima's constants.
    PI = "$%PI", E = "$%E", I = "$%I", PHI = "$%PHI", EULER_GAMMA = "$%GAMMA", INF = "$INF",
    MINF = "$MINF", INFINITY = "$INFINITY", UND = "$UND", IND = "$IND", ZEROA = "$ZEROA",
    ZEROB = "$ZEROB", DONE = "$DONE", ALL = "$ALL", MAXIMA_TRUE = "$TRUE",
    MAXIMA_FALSE = "$FALSE",
    // The built-in simplifiers of arithmetic.
    SIMPLUS = "SIMPLUS", SIMPTIMES = "SIMPTIMES", SIMPEXPT = "SIMPEXPT",
    SIMPLIFY_ARITHMETIC = "SIMPLIFY-ARITHMETIC",
    // Signs.
    POS = "$POS", NEG = "$NEG", ZERO = "$ZERO", PZ = "$PZ", NZ = "$NZ", PN = "$PN", PNZ = "$PNZ",
    COMPLEX = "$COMPLEX", IMAGINARY = "$IMAGINARY",
    // Option variables that inner loops read.
    OPTION_SIMP = "$SIMP", NUMER = "$NUMER", FLOAT = "$FLOAT", EXPOP = "$EXPOP", EXPON = "$EXPON",
    DOMAIN = "$DOMAIN", RADEXPAND = "$RADEXPAND", FPPREC = "$FPPREC",
    DOSIMP = "DOSIMP", PREVIOUS_VALUE = "$%%", NOUNL = "NOUNL", NOUNSFLAG = "NOUNSFLAG",
}
