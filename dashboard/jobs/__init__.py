"""Work that runs in other processes, with live results, Stop and a cache. Nothing here knows Streamlit."""
