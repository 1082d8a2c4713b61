from django.db import models


class Received(models.Model):
    sender = models.TextField()
    text = models.TextField()
    at = models.DateTimeField(auto_now_add=True)


class Hospital(models.Model):
    code = models.TextField(unique=True)
    nurse = models.ForeignKey("rapidsms.Connection", models.PROTECT)
    beds = models.IntegerField()


class Patient(models.Model):
    tag = models.TextField(unique=True)
    category = models.TextField()
    description = models.TextField()
    hospital = models.ForeignKey(Hospital, models.PROTECT)
    unit = models.TextField()
