"""Sorting points into neighbourhoods (Tsafrir et al., 2005).

Both methods lower the energy tr(P D P' W) by turns: score every object against the present
order, then sort by the scores. All objects move at once, so a step can also do harm, and the
best order met under the last weights is the one returned.
"""

from seriwidget.seriation.methods.spin import neighbourhood as neighbourhood
from seriwidget.seriation.methods.spin import side_to_side as side_to_side
