"""The answer to a delay in one sentence, with what qualifies it."""

import streamlit as st

from dashboard import answers, live, session
from dashboard.answers import Answers
from dashboard.comparison import Outcome, effect, verdict, why_cheaper
from dashboard.panels import blocks, downloads, ladder
from dashboard.words import STRATEGY_NAMES


def show(found: Answers) -> None:
    question = session.work().question
    layered, rival = found.outcomes.get("layered"), found.outcomes.get(question.rival)
    if found.searching & {"layered", question.rival}:
        rival = None  # an early plan can be far from the last, so it is drawn but not yet judged
    dearer = bool(layered and rival and layered.added_cost > rival.added_cost)
    depth = layered.plan.depth if layered else question.depth
    row = st.container(horizontal=True, vertical_alignment="center")
    with row.container(horizontal=True, vertical_alignment="center"):
        if layered:
            blocks.notice(verdict(layered, rival), _remarks(found, layered, rival), "warn" if dearer else "info")
        elif "layered" in found.missing:
            blocks.notice("Layered adjustment has no plan here.", found.missing["layered"], "warn")
        else:
            blocks.notice("Looking for a layered adjustment…", "The first plan appears as soon as there is one.")
        if (dearer or "layered" in found.missing) and depth is not None and depth < len(found.layers):
            st.button(f"Try depth {depth + 1}", key="deeper", type="primary", on_click=ladder.view, args=(depth + 1,))
        if found.cut_short and not live.running(answers.GROUP):
            st.button("Search again", icon=":material/refresh:", on_click=live.forget, args=(answers.GROUP,))
        live.progress(answers.GROUP, "Searching")
    with row:  # in a place of its own, so that it stays open as a search ends
        downloads.recovery_menu(found)


def _remarks(found: Answers, layered: Outcome, rival: Outcome | None) -> str:
    sides = [side for side in (layered, rival) if side]
    remarks = [next(filter(None, map(why_cheaper, sides)), "")]
    if "layered" in found.searching:
        remarks.append("This is the best found so far.")
    elif session.work().question.rival in found.searching:
        remarks.append("Full rescheduling is still being improved.")
    elif any(side.plan.status != "optimal" for side in sides):
        remarks.append("The search ended before every plan was proven best.")
    if layered.baseline.status != "optimal":
        remarks.append("The plan before the delay was not proven best, so a recovery may also improve on it.")
    if by_hand := [found.outcomes[name] for name in answers.BY_HAND if name in found.outcomes]:
        best = min(by_hand, key=lambda side: side.added_cost)
        way = STRATEGY_NAMES[best.strategy].lower()
        remarks.append(f"Recovering by hand ({way}) {effect(best)}.")
    return " ".join(filter(None, remarks))
