"""Courses, the pictures of a run or a proof, and the pages that they are exported as."""

from evenhand.teaching.computing import Judged, best_by_weight, every_allocation, worst_weight
from evenhand.teaching.course import Course, Part, bundled_course, read_course
from evenhand.teaching.curve import curve_picture
from evenhand.teaching.lecture import course_html, lecture_html, suitable_algorithms
from evenhand.teaching.moments import PANELS, Moment, Staging
from evenhand.teaching.page_data import verdicts_by_step
from evenhand.teaching.prediction import Prediction, predict
from evenhand.teaching.proofs import Proof
from evenhand.teaching.views import partial_title, view_picture, window_on

__all__ = [
    "PANELS",
    "Course",
    "Judged",
    "Moment",
    "Part",
    "Prediction",
    "Proof",
    "Staging",
    "best_by_weight",
    "bundled_course",
    "course_html",
    "curve_picture",
    "every_allocation",
    "lecture_html",
    "partial_title",
    "predict",
    "read_course",
    "suitable_algorithms",
    "verdicts_by_step",
    "view_picture",
    "window_on",
    "worst_weight",
]
