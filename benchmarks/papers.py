"""Reproduce the five papers' tables, with their settings. The full run takes two to three hours of one core."""

import paper_conical
import paper_maga
import paper_nicheshift
import paper_signed
from harness import run_sections

if __name__ == "__main__":
    sections = {
        "caeah-sn": paper_signed.caeah_sn,
        "meas-sn": paper_signed.meas_sn,
        "meas-sn-overlap": paper_signed.meas_sn_overlap,
        "meas-sn-large": paper_signed.meas_sn_large,
        "pcacd": paper_conical.pcacd,
        "maga": paper_maga.bipartite,
        "maga-models": paper_maga.models,
        "maga-table-5": paper_maga.table_5,
        "nicheshift": paper_nicheshift.nicheshift,
    }
    run_sections(__doc__, sections)
