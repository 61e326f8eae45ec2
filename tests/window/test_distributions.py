"""Giving a transition a distribution in the inspector."""
from window import shop


class Distributions(shop.ShopTest):
    def test_mean_and_cv(self):
        editor = self.begin(shop.shop())
        editor.select("work")
        editor.see("^timing$")
        editor.keys("ctrl+i Tab space")
        editor.see("^Mean and CV$", "label")
        editor.keys("Home Down Down Down Return")
        editor.see("^CV$", "text")
        editor.keys("Tab")
        editor.enter("4", "Tab")
        editor.type("-2")
        editor.see("-2 is negative")
        editor.enter("c = 1.5")
        editor.see("^Density of the firing time: mean 4, CV 1.5$")
        self.save({"work": dict(timing="general", distribution="moments", cv="c", value="4")})
