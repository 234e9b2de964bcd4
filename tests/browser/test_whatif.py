from playwright.sync_api import expect


def test_cost_against_calm_then_exposure_and_stress_on_the_accepted_plan(planner):
    planner.sees("Best possible")
    planner.go_to("What-if")
    planner.page.get_by_text("Cost against calm").click()
    planner.choose("Late vessel", "Vessel 9")
    planner.enter("Hours late", 4)
    planner.sees("The cheapest repair adds 6,500 CNY and moves 2 vessels; moving only 1 costs 80,500 CNY more.")
    planner.page.locator(".st-key-frontier_1 button").click()
    expect(planner.page.locator(".bw-side").filter(has_text="At most 1 vessel")).to_contain_text("+87,000 CNY")
    planner.press("Accept")
    planner.sees("91,000 CNY")

    planner.go_to("What-if")
    planner.page.get_by_text("Stress test").click()
    planner.enter("Runs", 1)
    planner.sees("Over 1 run, layered adjustment")
    planner.page.get_by_text("Exposure map").click()
    planner.enter("Up to hours late", 1)
    planner.sees("Watch Vessel")
    expect(planner.charts.first).not_to_contain_text("Vessel 6")  # it has left
