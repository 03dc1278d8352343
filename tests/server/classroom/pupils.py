"""Learners' work, and learners who send it without a browser."""

import json
import re
import secrets
from urllib.parse import urlencode

from mosquito_lab.course.saved import SavedWork
from mosquito_lab.server.classroom.register import learner_id
from mosquito_lab.server.keys import classroom_keys
from tests.server.visitor import Visitor

LESSON, TASK = "coverage-gap", "biting-moves-outdoors"


def work(name="", step="", assignment=False, **tasks):
    return SavedWork(LESSON, name, assignment, tasks, step=step)


def tries(*answers):
    return {"answer": str(answers[-1]), "attempts": len(answers), "earlier": list(map(str, answers[:-1]))}


class Pupil(Visitor):
    def __init__(self, server, name=""):
        super().__init__(server)
        self.join(classroom_keys().token)
        self.name, self.secret = name, secrets.token_hex(16)
        self.id = learner_id(self.secret)

    def post(self, body, kind="application/json"):
        return self.request("class/work", body, **{"Content-Type": kind}).status

    def send(self, saved, **changes):
        parcel = {"secret": self.secret, "name": self.name, "code": "123456", "here": True, "work": saved.text()}
        return self.post(json.dumps(parcel | changes).encode())


class Teacher(Visitor):
    def __init__(self, server):
        super().__init__(server)
        self.request("teacher", urlencode({"key": classroom_keys().teacher_key}).encode())
        self.proof = re.search(r'name="proof" value="(\w+)"', self.request("teacher/learners").text)[1]

    def change(self, pupil, action, **fields):
        form = {"proof": self.proof, "action": action, **fields}
        return self.request(f"teacher/learners/{pupil.id}", urlencode(form).encode())
