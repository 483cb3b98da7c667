"""The parts of Common Lisp that kenzopy leaves out, so that a script is told so by name."""

_ABSENT = {
    "kenzopy has no CLOS (classes and methods); DEFSTRUCT works": """
        defclass defmethod defgeneric make-instance change-class slot-boundp slot-makunbound
        call-next-method next-method-p find-class class-of class-name initialize-instance
        print-object find-method remove-method define-method-combination""",
    "kenzopy has no restarts; HANDLER-CASE and IGNORE-ERRORS work": """
        restart-case restart-bind invoke-restart find-restart compute-restarts with-simple-restart
        use-value store-value continue abort break invoke-debugger""",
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
_REASONS = {name.upper(): reason for reason, names in _ABSENT.items() for name in names.split()}


def reason_for_absence(name: str) -> str | None:
    return _REASONS.get(name)
