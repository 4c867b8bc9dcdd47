"""Methods that make values grow away from the diagonal."""

from seriwidget.seriation.methods.anti_robinson import arsa as arsa
from seriwidget.seriation.methods.anti_robinson import branch_and_bound as branch_and_bound
from seriwidget.seriation.methods.anti_robinson import ls as ls
