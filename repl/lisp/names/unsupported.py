"""The parts of Common Lisp that kenzopy leaves out, so that a script is told so by name."""

from .omitted import OMITTED

_ABSENT = {
    "kenzopy has the standard method combination only, and no metaobject protocol": """
        define-method-combination add-method compute-applicable-methods ensure-generic-function
        allocate-instance make-instances-obsolete""",
    "kenzopy has no debugger; after an error, (BACKTRACE) shows the calls that led to it": """
        break invoke-debugger invoke-restart-interactively step""",
    "kenzopy has no reader macros": """
        set-macro-character set-dispatch-macro-character make-dispatch-macro-character
        get-macro-character copy-readtable readtable-case set-syntax-from-char""",
    "kenzopy has no complex numbers": "complex realpart imagpart conjugate phase cis",
    "kenzopy has one package": "do-symbols do-external-symbols do-all-symbols unintern",
    "kenzopy tests values against types, with TYPEP, but does not compare types": "subtypep",
    "kenzopy has no pretty printer": "pprint-logical-block pprint-newline set-pprint-dispatch",
    "kenzopy has DEFSETF and (DEFUN (SETF NAME) ...) for new places": """
        define-setf-expander get-setf-expansion""",
    "scripts cannot run programs, or remove and rename files": """
        run-program run-shell-command shell system delete-file rename-file""",
}
_REASONS = {
    name.upper(): reason for reason, names in (_ABSENT | OMITTED).items() for name in names.split()
}


def reason_for_absence(name: str) -> str | None:
    return _REASONS.get(name)
