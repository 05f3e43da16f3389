from .._support.files import HOW_TO_JUDGE_POINTS as HOW_TO_JUDGE_POINTS
