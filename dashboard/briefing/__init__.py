"""A recovery told to management: as a file to print, and as steps to present. Nothing here knows Streamlit."""
