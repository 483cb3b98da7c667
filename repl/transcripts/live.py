"""A transcript of a plain script, made by running it in another Lisp."""

import os
import re
import shlex
import subprocess
import tempfile

from kenzopy.errors import InputError, LimitError
from kenzopy.files import decode_text

from ..lisp.text.printer import prin1_text
from ..lisp.text.reader import skimming_reader
from .reading import Exchange

_MARK = "@@kenzopy-form@@"
_QUIT = re.compile(r"(?i)[(:](?:quit|exit|bye)[\s)]")
# Each form is read inside the handler, so that one which this Lisp cannot read stops no other.
_DRIVER = f"""(defun kenzopy-answer (source)
  (format t "~&{_MARK}~%")
  (handler-case
      (destructuring-bind (&optional * ** *** &rest older) (get :kenzopy :history)
        (declare (ignore older))
        (let ((results (multiple-value-list (eval (read-from-string source)))))
          (format t "~{{~&~S~%~}}" results)
          (push (first results) (get :kenzopy :history))))
    (error (condition) (format t "~&Error: ~A~%" condition)))
  (finish-output))
(setf (get :kenzopy :answer) #'kenzopy-answer)
"""


def _run(command: str, script: str, seconds: float | None) -> subprocess.CompletedProcess[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "script.lisp")
        with open(path, "w", encoding="utf-8") as file:
            file.write(script)
        try:
            words = [word.replace("{}", path) for word in shlex.split(command)]
            words += [path] * ("{}" not in command)
            return subprocess.run(
                words, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds
            )
        except (OSError, ValueError) as error:
            raise InputError(f"cannot run {command}: {getattr(error, 'strerror', error)}") from None
        except subprocess.TimeoutExpired:
            raise LimitError(f"{command} gave no answer within {seconds:g} s") from None


def record(text: str, name: str, command: str, seconds: float | None) -> list[Exchange]:
    """The script's forms with the answers of `command`, which may take `seconds` for each."""
    forms = list(skimming_reader(text, name))
    sources = [text[form.start : form.end] for form in forms]
    # The driver is found through a keyword, as the script may change the package.
    calls = [f"(cl:funcall (cl:get :kenzopy :answer) {prin1_text(each)})\n" for each in sources]
    finished = _run(command, _DRIVER + "".join(calls), seconds and seconds * (len(forms) + 1))
    output = decode_text(finished.stdout)
    complaint = decode_text(finished.stderr).strip().rpartition("\n")[2][-300:]
    ending = (
        f"{command} ended with status {finished.returncode}{f': {complaint}' * bool(complaint)}"
    )
    answers = re.split(f"{_MARK}\n", output)[1:]
    if forms and not answers:
        raise InputError(f"no form of {name} was run: {ending}")
    has_quit = forms and not finished.returncode and _QUIT.search(sources[: len(answers)][-1])
    if len(answers) < len(forms) and not has_quit:
        line = getattr(forms[len(answers) - 1].position, "line", 1)
        raise InputError(f"the other Lisp stopped at line {line} of {name}: {ending}")
    lines = [form.position.line for form in forms if form.position]
    return list(map(Exchange, sources, lines, answers))
