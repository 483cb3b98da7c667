"""The cubes or simplices of a picture, under the names that users see."""
